using System.CommandLine;
using EmgForce.Binary;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Simulation.Metering;
using EmgForce.Training;

namespace EmgForce.Cli.Commands.Device;

/// <summary><c>emgforce device deploy</c>: a model file onto a board.</summary>
internal static class DeployCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("MODEL") { Description = "A file that 'emgforce train' wrote." };
        var force = new Option<bool>("--force")
        {
            Description = "Accept a model that was trained on another amplifier, or is predicted to overload the board.",
        };
        var map = new Option<string[]>("--map")
        {
            HelpName = "TARGET=DOF,...",
            Description = "Which DoF a target drives, or none.",
        };
        var command = new BoardCommand(
            "deploy", "Stop the limb, and store a model. The old one is kept for a rollback.", terminal)
        {
            file, force, map,
        };
        command.SetAction(parsed =>
        {
            var model = Inputs.BoardModel(parsed.GetRequiredValue(file));
            Dictionary<string, string> pairs = Pairs(BoardCommand.Items(parsed, map));
            using BoardClient client = command.Connect(parsed);
            using var stop = new TemporaryStop(client, terminal.Note);

            // A wrong map is the quicker mistake to find, and to mend.
            DofMap.Choose([.. model.Description.Targets.Select(target => target.Name)], stop.Before.Limb.DofNames, pairs);
            if (!parsed.GetValue(force))
            {
                CheckFit(client, parsed.GetRequiredValue(file), model, terminal);
            }

            Deployment deployment = client.Deploy(model, parsed.GetValue(force), pairs);
            stop.StayStopped();
            Array.ForEach(deployment.Notes, terminal.Note);
            terminal.Print($"Deployed {InfoCommand.Describe(client.Info().ActiveModel)} to {stop.Before.Name}: "
                + $"{InfoCommand.Drives(model.Description, deployment.LimbDofs, stop.Before.Limb)}.");
        });
        return command;
    }

    /// <summary>Refuses only what the board cannot run. A model that merely eats into the reserve gets a warning.</summary>
    private static void CheckFit(BoardClient client, string path, TrainedModel model, Terminal terminal)
    {
        BoardSetup board = client.ReadBoard();
        ProcessorSpeed? measured = client.Speed();
        if (board.Platform != Platform.Esp32 || (measured is null && board.Profile != RuntimeProfile.Stock)
            || Predict(board, model, measured) is not { Misfit: { } misfit } load)
        {
            return;
        }

        string cure = $"Train it again with --board {(BoardCatalog.Names.Contains(board.Name) ? board.Name : "and its JSON file")}";
        if (load.Overload is not null && (measured is not null || Predict(board, model, AtBest(board))?.Overload is not null))
        {
            throw new InputException($"{path} is too heavy for {board.Name}: {misfit}. {cure}, or add --force to try it anyway.");
        }

        terminal.Note($"{path} leaves {board.Name} little to spare, by {(measured is null ? "an estimate" : "its own measurements")}: "
            + $"{misfit}. {cure} for a lighter one.");
    }

    /// <summary>The estimate is the low end of a range, so by itself it is no ground for a refusal. This is the high end.</summary>
    private static ProcessorSpeed AtBest(BoardSetup board)
    {
        ProcessorSpeed low = Boards.Processor.EstimateFor(board);
        return low with { InstructionsPerSecond = low.InstructionsPerSecond * 13 / 10, BusCallUs = low.BusCallUs * 10 / 13 };
    }

    private static LoadPrediction? Predict(BoardSetup board, TrainedModel model, ProcessorSpeed? speed)
    {
        try
        {
            return LoadPrediction.Of(board, model.Bytes, speed);
        }
        catch (BadDataException)
        {
            // The board itself refuses a model that needs what it lacks, and force would not help.
            return null;
        }
    }

    private static Dictionary<string, string> Pairs(string[] items)
    {
        Dictionary<string, string> pairs = [];
        foreach (string item in items)
        {
            if (item.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } target, { Length: > 0 } dof]
                || !pairs.TryAdd(target, dof))
            {
                throw new InputException($"--map cannot use '{item}'. Write TARGET=DOF or TARGET=none, once for each target.");
            }
        }

        return pairs;
    }
}
