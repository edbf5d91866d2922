namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce convert</c>: any recording, saved as BDF+ or CSV.</summary>
internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A recording, or several joined by time as emg.csv+force.csv." };
        var output = new OutputOption("OUT", "The file to write; its name ends in .bdf or .csv.");
        var command = new Command("convert", "Save a recording as BDF+ or CSV, with its roles and units.") { file, output };
        var recordings = new RecordingOptions();
        recordings.AddTo(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file), target = output.CheckedPath(parsed, path);
            string format = RecordingWriter.IsTable(target) ? "CSV" : "BDF+";
            Recording recording = recordings.Read(parsed, path, terminal);
            foreach (string note in RecordingWriter.Write(recording, target))
            {
                terminal.Note($"{target}: {note}");
            }

            terminal.Print($"Wrote {target}: {recording.Signals.Max(signal => signal.Seconds):0.###} s as {format}.");
        });
        return command;
    }
}
