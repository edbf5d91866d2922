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
            AtomicFile.Write(logPath, playback.WriteCsv);
            terminal.Print($"Wrote {logPath}: {playback.Decisions.Count} decisions over {playback.TimesS[^1]:0.0} s.");
        });
        return command;
    }
}
