using EmgForce.Bench.Guidance;
using EmgForce.Client;
using EmgForce.Client.Recorder;

namespace EmgForce.Cli.Commands.Device;

/// <summary><c>emgforce device record --still</c>: daily activity, for <c>train --still</c>.</summary>
internal sealed class StillRecording(Terminal terminal, BoardClient client, IReadOnlyList<string> motions, string path)
{
    private static readonly TimeSpan TimeToRead = TimeSpan.FromSeconds(6);

    public string Path => path;

    public bool IsWritten { get; private set; }

    /// <summary>Where it goes when it follows a guided recording.</summary>
    public static string PathBeside(string guided) =>
        $"{System.IO.Path.ChangeExtension(guided, null)}-still{System.IO.Path.GetExtension(guided)}";

    /// <summary>The limb must be stopped. A recording that is cancelled leaves no file.</summary>
    public void Run(CancellationToken cancel)
    {
        var activity = new DailyActivity(motions);
        terminal.Note($"Recording {DailyActivity.Seconds} s in which the limb is to stay still. {activity.Instruction}");
        LiveView? view = terminal.Live();
        cancel.WaitHandle.WaitOne(view is null ? TimeSpan.Zero : TimeToRead);
        string? said = null;
        void Show(RecordingProgress now)
        {
            string words = activity.WordsAt(now.TimeS);
            view?.Show([$"{DailyActivity.Seconds - now.TimeS:0} s   {words}"]);
            if (view is null && words != said)
            {
                terminal.Note($"At {now.TimeS:0} s: {words}");
                said = words;
            }
        }

        try
        {
            activity.Record(client, path, Show, terminal.Note, cancel);
            IsWritten = true;
            terminal.Print($"Wrote {path}: {DailyActivity.Seconds} s of daily activity, with no target.");
        }
        catch (OperationCanceledException)
        {
            terminal.Note($"The daily activity was cut short, so {path} was not written.");
        }
    }
}
