using System.CommandLine;
using EmgForce.Boards;
using EmgForce.Recordings;
using EmgForce.Training;
using EmgForce.Training.Cues;
using EmgForce.Training.Methods;
using EmgForce.Training.Selection;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce train</c>: recordings in, a model file out.</summary>
internal static class TrainCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("FILE") { Description = "Recordings of one wearer.", Arity = ArgumentArity.OneOrMore };
        var output = new OutputOption("MODEL", "The model file to write.");
        var kind = new Option<string>("--model")
        {
            Description = $"For a board: {string.Join(", ", Trainer.Kinds)}. "
                + $"For the desktop only: {string.Join(", ", DesktopModel.Kinds)}.",
            HelpName = "KIND",
            DefaultValueFactory = _ => new TrainingOptions().Kind,
        };
        var mains = new Option<int?>("--mains") { Description = "The mains frequency, if it should not be detected." };
        var board = new Option<string>("--board")
        {
            Description = "The board that the model must fit: a name from 'emgforce boards', or a file.",
            HelpName = "NAME",
        };
        var channels = new Option<int?>("--channels") { Description = "Use only the best N channels.", HelpName = "N" };
        var targets = new Option<string>("--targets") { Description = "What the targets are, if that should not be detected." };
        var removeLag = new Option<bool>("--remove-lag") { Description = "Delay the cues by the wearer's reaction lag." };
        channels.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out int count) && count < 1)
            {
                result.AddError("--channels must be at least 1.");
            }
        });
        targets.AcceptOnlyFromAmong("cue", "force");
        kind.AcceptOnlyFromAmong([Trainer.Auto, .. Trainer.Kinds, .. DesktopModel.Kinds]);
        mains.AcceptOnlyFromAmong("50", "60");
        var command =
            new Command("train", "Fit, quantise and write a model.") { files, output, kind, board, mains, channels, targets, removeLag };
        var recordings = new RecordingOptions();
        recordings.AddTo(command);
        var desktop = new DesktopOptions();
        desktop.AddTo(command);
        var selection = new SelectionOption();
        command.Options.Add(selection);
        command.Validators.Add(result =>
        {
            string asked = result.GetResult(kind)?.Tokens is [var token] ? token.Value : Trainer.Auto;
            bool forDesktop = DesktopModel.Kinds.Contains(asked);
            Option[] others = forDesktop ? [board, channels, targets, removeLag] : desktop.All;
            if (others.FirstOrDefault(option => result.GetResult(option) is { Implicit: false }) is { } misplaced)
            {
                result.AddError(
                    $"{misplaced.Name} does not apply to {asked}, which is a {(forDesktop ? "desktop-only" : "board")} model.");
            }
        });
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetRequiredValue(files);
            string modelPath = output.CheckedPath(parsed, [.. paths, parsed.GetValue(selection) ?? ""]);
            var options = new TrainingOptions
            {
                Kind = parsed.GetRequiredValue(kind),
                MainsHz = parsed.GetValue(mains),
                Board = parsed.GetValue(board) is { } name ? BoardCatalog.Load(name).Setup : null,
                Data = new DataOptions
                {
                    Channels = parsed.GetValue(channels),
                    Targets = parsed.GetValue(targets) is { } stated ? Enum.Parse<TargetKind>(stated, ignoreCase: true) : null,
                    RemoveLag = parsed.GetValue(removeLag),
                },
            };
            (SelectionFile chosen, MethodOptions signals) = selection.Read(parsed, desktop.Read(parsed, options), [options.Kind], terminal);
            Recording[] whole = [.. paths.Select(path => recordings.Read(parsed, path, terminal))], read = [.. whole.Select(chosen.Apply)];
            if (DesktopModel.Kinds.Contains(options.Kind))
            {
                int bytes = DesktopModelFile.Save(DesktopModel.Train(options.Kind, read, signals, terminal.Note), modelPath);
                terminal.Print($"Wrote {modelPath}: {options.Kind}, {bytes} bytes, fitted to all the data.");
                terminal.Print("No board can run it. Score it on another recording with 'emgforce evaluate'.");
                return;
            }

            TrainingResult result = Trainer.Train(read, options, terminal.Note);
            result.Model.Save(modelPath);
            string[] recorded = [.. whole[0].WithRole(SignalRole.Emg).Select(signal => signal.Label)];
            TrainingAdvice.PrintWiring(result.Model.Description, recorded, fromBoard: read[0].Origin is not null, terminal);
            TrainingAdvice.PrintTargets(result.Model.Description.Source, terminal);
            if (result.Reason is { } reason)
            {
                terminal.Print(reason);
            }

            terminal.Print($"Validation of the quantised model, with {result.HeldOut} held out:");
            ScoreTable.Print(result.Validation, terminal);
            terminal.Print($"Before quantising, the mean was {ScoreTable.Text(result.UnquantisedR2)}.");
            terminal.Print(
                $"Wrote {modelPath}: {result.Model.Description.Kind}, {result.Model.Bytes.Length} bytes, fitted to all the data.");
        });
        return command;
    }
}
