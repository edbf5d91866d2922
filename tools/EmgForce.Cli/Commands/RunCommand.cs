using EmgForce.Client;
using EmgForce.Training.Evaluation;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce run</c>: a recording through the firmware's controller.</summary>
internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = Inputs.Model();
        var file = new Argument<string>("FILE") { Description = "A recording; it needs no target." };
        var output = new OutputOption("OUT.csv", "The log to write, with a row per decision.");
        var command = new Command("run", "Play a recording into the simulated chips and log the controller.") { model, file, output };
        var recordings = new RecordingOptions();
        recordings.AddTo(command);
        command.SetAction(parsed =>
        {
            (string modelPath, string path) = (parsed.GetRequiredValue(model), parsed.GetRequiredValue(file));
            string logPath = output.CheckedPath(parsed, modelPath, path);
            var trained = Inputs.BoardModel(modelPath);
            var playback = Playback.Run(trained, recordings.Read(parsed, path, terminal, trained.EmgLabels), terminal.Note);
            NoteCuff(playback, terminal);
            AtomicFile.Write(logPath, playback.WriteCsv);
            terminal.Print($"Wrote {logPath}: {playback.Decisions.Count} decisions over {playback.TimesS[^1]:0.0} s.");
        });
        return command;
    }

    private static void NoteCuff(Playback playback, Terminal terminal)
    {
        CuffReport said = default;
        foreach ((double timeS, CuffReport now) in playback.TimesS.Zip(playback.Decisions.Select(each => CuffReport.From(each.Cuff))))
        {
            // The turn is trimmed all the time, which is no news.
            if (Math.Abs(now.Turn - said.Turn) >= 0.5 || now with { Turn = said.Turn } != said)
            {
                string news = string.Join(' ', now.Sentences().DefaultIfEmpty("The cuff sits as it did in training."));
                terminal.Note($"At {timeS:0.0} s: {news}");
                said = now;
            }
        }
    }
}
