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
            if (!parsed.GetValue(force) && Overload(client.ReadBoard(), model) is { } reason)
            {
                string name = stop.Before.Name;
                throw new InputException($"{parsed.GetRequiredValue(file)} is too heavy for {name}: {reason}. Train it again with "
                    + $"--board {(BoardCatalog.Names.Contains(name) ? name : "and its JSON file")}, or add --force to try it anyway.");
            }

            Deployment deployment = client.Deploy(model, parsed.GetValue(force), pairs);
            stop.StayStopped();
            Array.ForEach(deployment.Notes, terminal.Note);
            terminal.Print($"Deployed {InfoCommand.Describe(client.Info().ActiveModel)} to {stop.Before.Name}: "
                + $"{InfoCommand.Drives(model.Description, deployment.LimbDofs, stop.Before.Limb)}.");
        });
        return command;
    }

    private static string? Overload(BoardSetup board, TrainedModel model)
    {
        if (board is not { Platform: Platform.Esp32, Profile: RuntimeProfile.Stock })
        {
            return null;
        }

        try
        {
            return LoadPrediction.Of(board, model.Bytes).Misfit;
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
