using System.Text;
using EmgForce.Simulation.Wearer;
using EmgForce.Training.Evaluation;
using EmgForce.Training.Plotting;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce demo</c>: the whole job on the synthetic wearer.</summary>
internal static class DemoCommand
{
    private static readonly string[] SessionFiles = ["train-1.bdf", "train-2.bdf", "test.bdf"];

    public static Command Create(Terminal terminal)
    {
        var folder = new Option<string>("--output", "-o")
        {
            Description = "The folder for the picture, the model, the log and the recordings.",
            HelpName = "FOLDER",
            DefaultValueFactory = _ => "emgforce-demo",
        };
        var command = new Command("demo", "Train and run on a synthetic wearer, with no file or hardware.") { folder };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(folder), terminal));
        return command;
    }

    private static void Run(string folder, Terminal terminal)
    {
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new InputException($"'{folder}' is not a folder. Name one with -o.");
        }

        Directory.CreateDirectory(folder);
        terminal.Note("Recording a synthetic wearer: 8 electrodes, 3 DoF, two sessions to train on and one to test...");
        Recording[] sessions = [.. Enumerable.Range(1, SessionFiles.Length).Select(seed =>
            SyntheticRecording.Make(CueScript.Singles(seed).Then(CueScript.Combinations(seed)), seed))];
        Recording test = sessions[^1];
        var results = new[] { "loglinear", "ridge", "mlp" }.Select(kind =>
        {
            terminal.Note($"Training {kind}, and playing the test session through the simulated ADS1299...");
            TrainedModel model = Trainer.Train(sessions[..^1], new TrainingOptions { Kind = kind }, _ => { }).Model;
            var playback = Playback.Run(model, test, terminal.Note);
            return (Kind: kind, Model: model, Playback: playback, Score: Scoring.Score(playback, test));
        }).ToList();

        terminal.Print("R² on an unseen session of the synthetic wearer (synthetic data, simulated chips):");
        terminal.PrintTable(
            ["Model", .. Intent.DofNames, "mean"],
            results.Select(r => r.Score.Targets.Select(t => t.R2).Append(r.Score.R2).Select(ScoreTable.Text).Prepend(r.Kind)));
        terminal.Print(ScoreBasis.AsRecorded);

        (string shownKind, TrainedModel shown, Playback log, _) = results[^1];
        string picture = IntentPlot.Svg($"Synthetic wearer, {shownKind}: intent and command", [.. test.WithRole(SignalRole.Target).Select(
            (target, dof) => (
                target.Label,
                log.TimesS,
                log.TimesS.Select(timeS => Scoring.ValueAt(target, timeS)).ToArray(),
                log.TimesS.Select((_, row) => log.Command(row, dof)).ToArray()))]);
        string picturePath = Path.Combine(folder, "intent.svg");
        AtomicFile.Write(picturePath, stream => stream.Write(Encoding.UTF8.GetBytes(picture)));
        AtomicFile.Write(Path.Combine(folder, "out.csv"), log.WriteCsv);
        shown.Save(Path.Combine(folder, "demo.emgm"));
        foreach ((Recording session, string name) in sessions.Zip(SessionFiles))
        {
            RecordingWriter.Write(session, Path.Combine(folder, name));
        }

        terminal.Print($"Wrote {picturePath}. Beside it are demo.emgm, out.csv and the sessions: {string.Join(", ", SessionFiles)}.");
    }
}
