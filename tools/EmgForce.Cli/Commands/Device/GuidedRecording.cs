using EmgForce.Bench.Guidance;
using EmgForce.Client;
using EmgForce.Client.Recorder;
using EmgForce.Recordings;

namespace EmgForce.Cli.Commands.Device;

/// <summary><c>emgforce device record --guided</c>: the calibration page's protocol in a terminal.</summary>
/// <param name="still">Follows the repetitions, if it was asked for.</param>
internal sealed class GuidedRecording(
    Terminal terminal, BoardClient client, GuidedProtocol protocol, ForceGauge? force, StillRecording? still)
{
    private const int MostTries = 3;

    private static readonly TimeSpan TimeToRead = TimeSpan.FromSeconds(3);

    private readonly List<Recording> _kept = [];
    private readonly List<Verdict> _verdicts = [];
    private string? _stillFailure;

    /// <param name="path">As the user gave it.</param>
    /// <param name="file">Names where the unfinished recording is kept.</param>
    public void Run(string path, GrowingFile file)
    {
        int count = protocol.Repetitions.Count;
        terminal.Note(
            $"Recording {count} repetitions to {file.Name}, in about {protocol.Seconds} s. Follow the bar, and rest between.");
        string? failure = RecordAll(file.Name);
        if (_kept.Count == 0)
        {
            throw new InputException(failure ?? "The recording ended within its first repetition, so nothing was written.");
        }

        int[] poor = [.. _verdicts.Index().Where(each => !each.Item.IsGood).Select(each => each.Index + 1)];
        bool replaces = file.IsBesideOlder && _kept.Count == count && poor.Length < count;
        if (replaces)
        {
            Save(path);
            File.Delete(file.Name);
        }

        terminal.Print($"Wrote {(replaces ? path : file.Name)}: {_kept.Count} of {count} repetitions, {poor.Length} poor."
            + (file.IsBesideOlder && !replaces ? $" The older {path} is unchanged." : ""));
        if (failure is not null || poor.Length == count)
        {
            throw new InputException(failure ?? "Every repetition was poor. Run 'emgforce device selftest', then record again.");
        }

        if (poor.Length > 0)
        {
            terminal.Note($"Still poor: repetition {string.Join(", ", poor)}. A model will be better if you record again.");
        }

        Advise(replaces ? path : file.Name);
        if (_stillFailure is not null)
        {
            throw new InputException($"The daily activity was not recorded. {_stillFailure}");
        }
    }

    private static string Quoted(string word) =>
        word.All(letter => char.IsLetterOrDigit(letter) || "._-+,:/".Contains(letter)) ? word
        : OperatingSystem.IsWindows() ? $"\"{word}\""
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    // The offer is no question, because a script that runs in a terminal would wait for the answer.
    private void Advise(string path)
    {
        string train = $"emgforce train {Quoted(path)}{(force is null ? " --remove-lag" : "")}";
        string stillPath = Quoted(still?.Path ?? StillRecording.PathBeside(path));
        if (force is null)
        {
            terminal.Note("Train on it with --remove-lag, since a wearer follows a cue late.");
        }

        if (still is not { IsWritten: true })
        {
            terminal.Note($"For a steadier limb, keep the cuff on and record {DailyActivity.Seconds} s of moving and tensing the arm:");
            terminal.Note($"  emgforce device record --still --motions {Quoted(string.Join(',', protocol.Motions))} -o {stillPath} "
                + $"--port {Quoted(client.Port)}");
        }

        terminal.Note($"Then: {train} --still {stillPath} -o model.emgm");
    }

    /// <summary>Returns why it ended early, unless it was cancelled.</summary>
    private string? RecordAll(string path)
    {
        using var interruption = new Interruption();
        using var stop = new TemporaryStop(client, terminal.Note);
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("emgforce-");
        try
        {
            string? posture = null;
            foreach (Repetition repetition in protocol.Repetitions)
            {
                if (repetition.Posture != posture)
                {
                    terminal.Note($"Change posture: {posture = repetition.Posture}.");
                    Pause(interruption.Token);
                }

                RecordUntilGood(repetition, Path.Join(scratch.FullName, "repetition.bdf"), interruption.Token);
                Save(path);
            }

            RecordStill(interruption.Token);
        }
        catch (OperationCanceledException)
        {
            // The user's way to finish.
        }
        catch (InputException problem)
        {
            return problem.Message;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }

        return null;
    }

    // Its failure must not cost the repetitions their place.
    private void RecordStill(CancellationToken cancel)
    {
        try
        {
            if (_verdicts.Any(verdict => verdict.IsGood))
            {
                still?.Run(cancel);
            }
        }
        catch (InputException problem)
        {
            _stillFailure = problem.Message;
        }
    }

    private void RecordUntilGood(Repetition repetition, string path, CancellationToken cancel)
    {
        for (int tries = 1; ; tries++)
        {
            terminal.Note($"{repetition.Index + 1} of {protocol.Repetitions.Count}: {repetition.Instruction}");
            LiveView? view = terminal.Live();
            Recording recording = protocol.Record(
                client, repetition, path, now => view?.Show([Line(repetition, now)]), cancel, force, terminal.Note);
            Verdict verdict = RepetitionJudge.Judge(repetition, recording, _verdicts);
            bool keep = verdict.IsGood || tries == MostTries;
            terminal.Note($"  {verdict.Text}" + (verdict.IsGood ? "" : keep ? " It is kept as it is." : " Once more."));
            if (keep)
            {
                _kept.Add(recording);
                _verdicts.Add(verdict);
                return;
            }

            Pause(cancel);
        }
    }

    private void Pause(CancellationToken cancel) =>
        cancel.WaitHandle.WaitOne(terminal.Live() is null ? TimeSpan.Zero : TimeToRead);

    private void Save(string path) => RecordingWriter.WriteBdf(Splice.Join(path, _kept), path);

    private static string Line(Repetition repetition, RecordingProgress now) =>
        $"{Bar.Signed(repetition.Cue.LevelAt(now.TimeS), 20)}  " + repetition.PhaseAt(now.TimeS) switch
        {
            RepetitionPhase.Countdown => $"in {repetition.Cue.OnsetS - now.TimeS:0.0} s",
            RepetitionPhase.Rest => "rest",
            _ => repetition.Action.ToUpperInvariant(),
        } + string.Concat((now.Force ?? []).Select(value => $"   {value:G6}"));
}
