using System.CommandLine;
using EmgForce.Bench.Guidance;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Client.Recorder;
using EmgForce.Recordings;

namespace EmgForce.Cli.Commands.Device;

/// <summary><c>emgforce device record</c>: a board's signals into a file that <c>train</c> takes as it is.</summary>
internal sealed class RecordCommand
{
    private readonly Terminal _terminal;
    private readonly BoardCommand _command;
    private readonly OutputOption _output = new("FILE.bdf", "The recording to write.");
    private readonly Option<int?> _seconds =
        BoardCommand.Positive("--seconds", "The length. Otherwise all the cues or, without any, until Ctrl-C.");
    private readonly Option<bool> _cues = new("--cues")
    {
        Description = "Cue each DoF of the limb. The default without --force-port.",
    };
    private readonly Option<bool> _noCues = new("--no-cues") { Description = "Show no cues." };
    private readonly Option<string[]> _motions = new("--motions") { HelpName = "NAME,...", Description = "Cue these motions." };
    private readonly Option<bool> _keepRunning = new("--keep-running")
    {
        Description = "Leave the model in control; record its channels.",
    };
    private readonly Option<string> _forcePort = new("--force-port")
    {
        Description = "A gauge that prints lines of numbers: the targets.",
    };
    private readonly Option<int?> _forceBaud = BoardCommand.Positive("--force-baud", "The gauge's rate; 115200 unless given.");
    private readonly Option<string[]> _forceNames = new("--force-names")
    {
        HelpName = "NAME,...",
        Description = "One for each number on a line.",
    };
    private readonly Option<string> _forceUnit = new("--force-unit") { Description = "The gauge's unit; N unless given." };
    private readonly Option<int?> _forceMax = BoardCommand.Positive("--force-max", "The largest force; 10000 unless given.");
    private readonly Option<bool> _guided = new("--guided")
    {
        Description = "One repetition at a time, with a countdown; a poor one is redone.",
    };
    private readonly Option<bool> _still = new("--still")
    {
        Description = $"Record {DailyActivity.Seconds} s of daily activity for 'train --still'. After --guided, to FILE-still.bdf.",
    };
    private readonly Option<int?> _rounds =
        BoardCommand.Positive("--rounds", $"Of a guided recording; {GuidedProtocol.DefaultRounds} unless given.");
    private readonly Option<string[]> _postures = new("--postures")
    {
        HelpName = "NAME,...",
        Description = "Ways to hold the arm in a guided recording.",
    };
    private Cue? _announced;

    private RecordCommand(Terminal terminal)
    {
        _terminal = terminal;
        _command = new BoardCommand("record", "Record to BDF+, with cues or a measured force to learn from.", terminal)
        {
            _output, _seconds, _cues, _noCues, _motions, _keepRunning, _forcePort, _forceBaud, _forceNames, _forceUnit, _forceMax,
            _guided, _still, _rounds, _postures,
        };
        _command.Validators.Add(result =>
        {
            bool Given(params Option[] options) => options.Any(option => result.GetResult(option) is { Implicit: false });
            if (Given(_noCues) && Given(_cues, _motions))
            {
                result.AddError("--no-cues cannot go with --cues or --motions.");
            }
            else if (!Given(_forcePort) && Given(_forceBaud, _forceNames, _forceUnit, _forceMax))
            {
                result.AddError("The gauge's options need --force-port.");
            }
            else if (Given(_guided) && Given(_seconds, _noCues, _keepRunning))
            {
                result.AddError("--guided cannot go with --seconds, --no-cues or --keep-running.");
            }
            else if (Given(_still) && !Given(_guided) && Given(_seconds, _cues, _noCues, _keepRunning, _forcePort))
            {
                result.AddError("--still cannot go with --seconds, --cues, --no-cues, --keep-running or --force-port.");
            }
            else if (!Given(_guided) && Given(_rounds, _postures))
            {
                result.AddError("--rounds and --postures need --guided.");
            }
        });
        _command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new RecordCommand(terminal)._command;

    private void Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_output);
        using var file = new GrowingFile(path);
        using BoardClient client = _command.Connect(parsed);
        using ForceGauge? force = OpenGauge(parsed);
        if (client.Info().Name is var board && !BoardCatalog.Names.Contains(board))
        {
            _terminal.Note($"{board} is not a built-in board, so give 'emgforce train' its JSON file with --board.");
        }

        if (parsed.GetValue(_guided))
        {
            CuePlan guide = Cues(parsed, client, byDefault: true)!;
            GuidedProtocol protocol = new GuidedProtocol(
                guide.Motions, parsed.GetValue(_rounds) ?? GuidedProtocol.DefaultRounds, BoardCommand.Items(parsed, _postures))
                .Within(guide);
            StillRecording? still = null;
            if (parsed.GetValue(_still))
            {
                still = new StillRecording(_terminal, client, protocol.Motions, StillRecording.PathBeside(path));
                AtomicFile.CheckWritable(still.Path);
            }

            new GuidedRecording(_terminal, client, protocol, force, still).Run(path, file);
            return;
        }

        if (parsed.GetValue(_still))
        {
            RecordStill(new StillRecording(_terminal, client, Cues(parsed, client, byDefault: true)!.Motions, path), client);
            return;
        }

        CuePlan? cues = Cues(parsed, client, force is null);
        var plan = new RecordingPlan(parsed.GetValue(_seconds) ?? cues?.FullSeconds, cues, force, parsed.GetValue(_keepRunning));
        _terminal.Note($"Recording to {file.Name} {(plan.Seconds is int seconds ? $"for {seconds} s" : "until Ctrl-C")}.");
        if (cues is not null)
        {
            _terminal.Note("Follow the cues: + closes the hand, or moves a DoF its positive way.");
        }

        if (plan.Seconds < cues?.RoundSeconds)
        {
            _terminal.Note($"That leaves motions out: each one both ways takes {cues!.RoundSeconds} s.");
        }

        using var interruption = new Interruption();
        LiveView? view = _terminal.Live();
        RecordingResult result;
        using (plan.KeepRunning ? null : new TemporaryStop(client, _terminal.Note))
        {
            result = new BoardRecorder(client, plan, now => Show(now, plan, view), _terminal.Note).Record(file, interruption.Token);
        }

        if (result.Path is null)
        {
            throw new InputException(result.Failure ?? "The recording ended within its first second, so nothing was written.");
        }

        _terminal.Print($"Wrote {result.Path}: {result.Seconds} s, {result.LostSamples} samples lost."
            + (file.IsBesideOlder ? $" It is unfinished, so the older {path} is unchanged." : ""));
        if (result.Failure is not null)
        {
            throw new InputException($"{result.Failure} The first {result.Seconds} s are in {result.Path}.");
        }
    }

    private void RecordStill(StillRecording still, BoardClient client)
    {
        using var interruption = new Interruption();
        using var stop = new TemporaryStop(client, _terminal.Note);
        still.Run(interruption.Token);
        if (!still.IsWritten)
        {
            throw new InputException($"Record again, for all {DailyActivity.Seconds} s.");
        }

        _terminal.Note("Give it to 'emgforce train' with --still, beside the recording of the motions.");
    }

    private ForceGauge? OpenGauge(ParseResult parsed) => parsed.GetValue(_forcePort) is { } port
        ? ForceGauge.Open(port, new ForceFormat(
            BoardCommand.Items(parsed, _forceNames) is [_, ..] names ? names : ["force"],
            parsed.GetValue(_forceUnit) ?? ForceFormat.UsualUnit,
            parsed.GetValue(_forceMax) ?? ForceFormat.UsualFullScale,
            parsed.GetValue(_forceBaud) ?? ForceFormat.UsualBaud))
        : null;

    private CuePlan? Cues(ParseResult parsed, BoardClient client, bool byDefault) =>
        BoardCommand.Items(parsed, _motions) is [_, ..] motions ? new CuePlan(motions)
        : parsed.GetValue(_cues) || (byDefault && !parsed.GetValue(_noCues)) ? BoardsCues(client)
        : null;

    private CuePlan BoardsCues(BoardClient client)
    {
        var plan = CuePlan.For(client.Info().Limb);
        plan = client.ReadDescription() is null ? plan : plan.Within(client.ReadModel());
        foreach (string motion in plan.Motions.Where((_, index) => plan.BarredSigns.ElementAtOrDefault(index) != 0))
        {
            _terminal.Note($"The board's model moves {motion} one way only, so only that is cued. For both ways, name it with --motions.");
        }

        return plan;
    }

    private void Show(RecordingProgress now, RecordingPlan plan, LiveView? view)
    {
        if (view is not null)
        {
            view.Show(Screen(now, plan));
        }
        else if (now.Cue is { } cue && cue != _announced && cue.OnsetS < (plan.Seconds ?? int.MaxValue))
        {
            _terminal.Note($"At {cue.OnsetS} s: {plan.Cues!.Describe(_announced = cue)}");
        }
    }

    private static IEnumerable<string> Screen(RecordingProgress now, RecordingPlan plan)
    {
        yield return $"{now.TimeS:0.0}{(plan.Seconds is null ? "" : $" of {plan.Seconds}")} s"
            + (now.LostSamples > 0 ? $"   {now.LostSamples} samples lost" : "")
            + (now.LeadOff != 0 ? $"   electrode off on channel {Wording.Channels(now.LeadOff)}" : "");
        if (now.Cue is { } cue)
        {
            string what = plan.Cues!.Describe(cue);
            yield return $"{Bar.Signed(cue.LevelAt(now.TimeS), 20)}  "
                + (now.TimeS < cue.OnsetS ? "rest; next: " + what : what.ToUpperInvariant());
        }

        foreach ((int index, double value) in (now.Force ?? []).Index())
        {
            yield return $"{plan.Force!.Format.Names[index]} {value:G6} {plan.Force.Format.Unit}";
        }
    }
}
