using EmgForce.Research.Selection;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce select</c>: which channels or features to use.</summary>
internal static class SelectCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = Inputs.Files("Training recordings of one wearer.");
        var method = new Option<string>("--method")
        {
            Description = "pcr, pca-time, pca-freq and validation choose channels; the others choose features.",
            DefaultValueFactory = _ => "validation",
        };
        var count = Inputs.Count("--count", "How many to choose.");
        var ofChannels = new Option<bool>("--of-channels") { Description = "Make msfs, forward, lasso or trees choose channels." };
        var output = new OutputOption("SELECTION.json", "A file for --selection in train and compare.") { Required = false };
        var json = Inputs.Json();
        method.AcceptOnlyFromAmong([.. Selector.Methods]);
        var command = new Command("select", "Choose channels or features.") { files, method, count, ofChannels, output, json };
        var desktop = new DesktopOptions();
        var recordings = new RecordingOptions();
        desktop.AddTo(command);
        recordings.AddTo(command);
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetRequiredValue(files);
            string? outputPath = parsed.GetValue(output) is null ? null : output.CheckedPath(parsed, paths);
            var options = new SelectOptions(parsed.GetRequiredValue(method))
            {
                Count = parsed.GetValue(count),
                OfChannels = parsed.GetValue(ofChannels),
                Signals = desktop.Read(parsed, new TrainingOptions()),
            };
            (SelectionFile selection, string measure, Choice[] choices) =
                Selector.Select([.. paths.Select(path => recordings.Read(parsed, path, terminal))], options, terminal.Note);
            if (outputPath is not null)
            {
                selection.Save(outputPath);
                terminal.Note($"Wrote {outputPath}. Give it to train or compare with --selection.");
            }

            if (parsed.GetValue(json))
            {
                terminal.PrintJson(new { selection.Version, selection.Method, selection.Channels, selection.Features, measure, choices });
                return;
            }

            terminal.Note(measure == Selector.ErrorSoFar
                ? "Each row gives the share of held-out variance that it and those above leave unexplained; less is better."
                : "These scores do not look at the targets; more is better.");
            terminal.PrintTable(
                [selection.Channels is null ? "Feature" : "Channel", measure],
                choices.Select(choice => new[] { choice.Name, $"{choice.Score:0.000}" }));
        });
        return command;
    }
}
