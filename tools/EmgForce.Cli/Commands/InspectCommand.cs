using System.CommandLine;
using EmgForce.Recordings;
using EmgForce.Training;
using EmgForce.Training.Methods;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce inspect</c>: what a file holds.</summary>
internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A recording or a model." };
        var json = new Option<bool>("--json") { Description = "Print JSON in place of a table." };
        var command = new Command("inspect", "Show what a file holds.") { file, json };
        var recordings = new RecordingOptions();
        recordings.AddTo(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            if (TrainedModel.IsModelFile(path))
            {
                ModelSummary.Print(TrainedModel.Load(path), parsed.GetValue(json), terminal);
            }
            else if (DesktopModelFile.IsAt(path))
            {
                ModelSummary.Print(DesktopModelFile.Load(path), new FileInfo(path).Length, parsed.GetValue(json), terminal);
            }
            else
            {
                PrintRecording(recordings.Read(parsed, path, terminal), parsed.GetValue(json), terminal);
            }
        });
        return command;
    }

    private static void PrintRecording(Recording recording, bool asJson, Terminal terminal)
    {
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
            terminal.PrintJson(new { signals, recording.Notes });
            return;
        }

        terminal.Print($"{recording.Name}: {recording.Signals.Max(signal => signal.Seconds):0.###} s");
        terminal.PrintTable(
            ["#", "Label", "Role", "Unit", "Rate (Hz)", "Samples", "Min", "Max"],
            signals.Select((s, index) => new[]
            {
                $"{index + 1}", s.Label, s.Role, s.Unit,
                $"{s.RateHz:G7}", $"{s.Samples}", $"{s.Min:G6}", $"{s.Max:G6}",
            }));
    }
}
