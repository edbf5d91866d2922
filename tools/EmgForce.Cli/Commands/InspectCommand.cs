using EmgForce.Training.Evaluation;
using EmgForce.Training.Health;
using EmgForce.Training.Plotting;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce inspect</c>: what a file holds.</summary>
internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A model, a recording, or several joined by time as emg.csv+force.csv." };
        var json = Inputs.Json();
        var plot = PictureOption.Plot("Also draw a recording's signals.");
        var model = new Option<string>("--model") { Description = "Say why this model would pause on a recording.", HelpName = "FILE" };
        var command = new Command("inspect", "Show what a file holds, and check a recording's health.") { file, json, plot, model };
        var recordings = new RecordingOptions();
        recordings.AddTo(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file), first = RecordingReader.FilesOf(path)[0];
            string? plotPath = plot.CheckedPath(parsed, path);
            bool isBoardModel = TrainedModel.IsModelFile(first);
            if (!isBoardModel && !DesktopModelFile.IsAt(first))
            {
                TrainedModel? trained = parsed.GetValue(model) is { } modelPath ? Inputs.BoardModel(modelPath) : null;
                Recording recording = recordings.ReadUnchecked(parsed, path, terminal, trained?.EmgLabels ?? []);
                PauseShare[]? pauses = trained is null ? null : PauseShare.Of(Playback.Run(trained, recording, terminal.Note));
                Inspect(recording, pauses, parsed.GetValue(json), plotPath, terminal);
            }
            else if (parsed.GetValue(model) is not null)
            {
                throw new InputException($"{path} is a model, and --model goes with a recording. Name a recording first.");
            }
            else if (plotPath is not null)
            {
                throw new InputException($"{path} is a model, and --plot draws a recording. For its plots, use 'evaluate --report'.");
            }
            else if (isBoardModel)
            {
                ModelSummary.Print(Inputs.BoardModel(path), parsed.GetValue(json), terminal);
            }
            else
            {
                ModelSummary.Print(DesktopModelFile.Load(path), new FileInfo(path).Length, parsed.GetValue(json), terminal);
            }
        });
        return command;
    }

    private static void Inspect(Recording recording, PauseShare[]? pauses, bool asJson, string? plotPath, Terminal terminal)
    {
        IReadOnlyList<Finding> health = HealthCheck.Of(recording);
        PictureOption.Write(plotPath, () => RecordingPlot.Svg(recording, health), terminal);
        var signals = recording.Signals.Select(signal => new
        {
            signal.Label,
            Role = signal.Role.ToString().ToLowerInvariant(),
            signal.Unit,
            signal.RateHz,
            Samples = signal.Samples.Length,
            Min = signal.Samples.Length > 0 ? signal.Samples.Min() : (float?)null,
            Max = signal.Samples.Length > 0 ? signal.Samples.Max() : (float?)null,
        });
        if (asJson)
        {
            terminal.PrintJson(new { signals, recording.Notes, recording.Annotations, health, pauses });
            return;
        }

        terminal.Print($"{recording.Name}: {recording.Signals.Max(signal => signal.Seconds):0.###} s"
            + (recording.Annotations.Count > 0 ? $", annotations: {recording.Annotations.Count}" : ""));
        terminal.PrintTable(
            ["#", "Label", "Role", "Unit", "Rate (Hz)", "Samples", "Min", "Max"],
            signals.Select((s, index) => new[]
            {
                $"{index + 1}", s.Label, s.Role, s.Unit,
                $"{s.RateHz:G7}", $"{s.Samples}", $"{s.Min:G6}", $"{s.Max:G6}",
            }));
        terminal.Print(health.Count == 0 ? "Health: nothing wrong was found." : "Health:");
        foreach (Finding finding in health)
        {
            terminal.Print($"  {finding.Message}");
        }

        if (pauses is [])
        {
            terminal.Print("The model never pauses.");
        }

        ScoreTable.Print(pauses ?? [], terminal);
    }
}
