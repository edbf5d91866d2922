using EmgForce.Research.Selection;
using EmgForce.Training.Continuing;
using EmgForce.Training.Evaluation;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce train</c>: recordings in, a model file out.</summary>
internal static class TrainCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = Inputs.Files("Recordings of one wearer.");
        var output = new OutputOption("MODEL", "The model file to write.");
        var kind = new Option<string>("--model")
        {
            Description = $"For a board: {string.Join(", ", Trainer.Kinds)}. "
                + $"For the desktop only: {string.Join(", ", DesktopModel.Kinds)}.",
            HelpName = "KIND",
            DefaultValueFactory = _ => new TrainingOptions().Kind,
        };
        var channels = Inputs.Count("--channels", "Use only the best N channels.");
        var removeLag = new Option<bool>("--remove-lag") { Description = "Delay the cues by the wearer's reaction lag." };
        var still = new Option<string[]>("--still")
        {
            Description = "A recording, which needs no target, in which nothing is to move. May be repeated.",
            HelpName = "FILE",
            Arity = ArgumentArity.OneOrMore,
        };
        var from = new Option<string>("--from")
        {
            Description = "Go on from this model of the same wearer, and refit all of it to the recordings.",
            HelpName = "MODEL",
        };
        kind.AcceptOnlyFromAmong([Trainer.Auto, .. Trainer.Kinds, .. DesktopModel.Kinds]);
        var command = new Command("train", "Fit, quantise and write a model.") { files, output, kind, channels, removeLag, still };
        command.Options.Add(from);
        var fitting = new FittingOptions();
        fitting.AddTo(command);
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
            Option[] others = forDesktop ? [.. fitting.OfBoardModels, channels, removeLag, still] : desktop.All;
            if (others.FirstOrDefault(option => result.GetResult(option) is { Implicit: false }) is { } misplaced)
            {
                result.AddError(
                    $"{misplaced.Name} does not apply to {asked}, which is a {(forDesktop ? "desktop-only" : "board")} model.");
            }
        });
        command.Validators.Add(result =>
        {
            Option[] settled = [kind, channels, selection, .. fitting.OfNewModels];
            if (result.GetResult(from) is not null
                && settled.FirstOrDefault(each => result.GetResult(each) is { Implicit: false }) is { } option)
            {
                result.AddError($"{option.Name} does not apply with --from: the model that it names settles that.");
            }
        });
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetRequiredValue(files), stillPaths = parsed.GetValue(still) ?? [];
            string? fromPath = parsed.GetValue(from);
            string modelPath = output.CheckedPath(parsed, [.. paths, .. stillPaths, parsed.GetValue(selection) ?? "", fromPath ?? ""]);
            TrainedModel? earlier = fromPath is null ? null : Inputs.BoardModel(fromPath);
            TrainingOptions options = fitting.Read(parsed);
            options = options with
            {
                Kind = parsed.GetRequiredValue(kind),
                Data = options.Data with { Channels = parsed.GetValue(channels), RemoveLag = parsed.GetValue(removeLag) },
            };
            (SelectionFile chosen, MethodOptions signals) = selection.Read(parsed, desktop.Read(parsed, options), [options.Kind], terminal);
            Recording[] whole = [.. paths.Select(path => recordings.Read(parsed, path, terminal, earlier?.EmgLabels ?? []))];
            Recording[] read = [.. whole.Select(chosen.Apply)];
            if (DesktopModel.Kinds.Contains(options.Kind))
            {
                int bytes = DesktopModelFile.Save(DesktopModel.Train(options.Kind, read, signals, terminal.Note), modelPath);
                terminal.Print($"Wrote {modelPath}: {options.Kind}, {bytes} bytes, fitted to all the data.");
                terminal.Print("No board can run it. Score it on another recording with 'emgforce evaluate'.");
                return;
            }

            string[] recorded = [.. whole[0].WithRole(SignalRole.Emg).Select(signal => signal.Label)];
            Recording[] unmoving =
                [.. stillPaths.Select(path => chosen.Apply(recordings.ReadWithoutTargets(parsed, path, terminal, recorded)))];
            options = options with { Data = options.Data with { Still = unmoving } };
            TrainingResult result = earlier is null
                ? Trainer.Train(read, options, terminal.Note)
                : ContinuedTraining.Train(earlier, read, options, terminal.Note);
            result.Model.Save(modelPath);
            TrainingAdvice.PrintWiring(result.Model.Description, recorded, fromBoard: read[0].Origin is not null, terminal);
            TrainingAdvice.PrintTargets(result.Model.Description.Source, terminal);
            TrainingAdvice.PrintOneWay(result.Model, terminal);
            if (result.Reason is { } reason)
            {
                terminal.Print(reason);
            }

            terminal.Print($"Validation of the quantised model, with {result.HeldOut} held out:");
            ScoreTable.Print(result.Validation, terminal);
            terminal.Print($"Before quantising, the mean was {ScoreTable.Text(result.UnquantisedR2)}.");
            terminal.Print(ScoreBasis.OfValidation(result.Model.Description.Source));

            // The parts of a lone file are one wearing.
            TrainingAdvice.PrintWearings(paths.Length > 1 ? result.ScoreWearings() : [], paths, terminal);
            terminal.Print(
                $"Wrote {modelPath}: {result.Model.Description.Kind}, {result.Model.Bytes.Length} bytes, fitted to all the data.");
            TrainingAdvice.WarnIfUnfit(result, modelPath, terminal);
        });
        return command;
    }
}
