using System.CommandLine;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Recordings;

namespace EmgForce.Cli.Commands.Device;

/// <summary><c>emgforce device</c>, and those of its commands that are one request.</summary>
internal static class DeviceCommand
{
    public static Command Create(Terminal terminal) => new("device", "Talk to a board.")
    {
        InfoCommand.Create(terminal),
        SelfTestCommand.Create(terminal),
        RecordCommand.Create(terminal),
        DeployCommand.Create(terminal),
        Rollback(terminal),
        Configure(terminal),
        MonitorCommand.Create(terminal),
        Arm(terminal),
        Stop(terminal),
        Log(terminal),
    };

    private static BoardCommand Rollback(Terminal terminal)
    {
        var command = new BoardCommand("rollback", "Stop the limb, and go back to the previous model.", terminal);
        command.SetAction(parsed =>
        {
            using BoardClient client = command.Connect(parsed);
            using var stop = new TemporaryStop(client, terminal.Note);
            client.Rollback();
            stop.StayStopped();
            terminal.Print($"{stop.Before.Name} now has the model {InfoCommand.Describe(client.Info().ActiveModel)}.");
        });
        return command;
    }

    private static BoardCommand Configure(Terminal terminal)
    {
        var name = new Option<string>("--board") { Description = "A board's name, or its JSON file.", Required = true };
        var command = new BoardCommand("configure", "Stop the limb, and store a board description for the next start.", terminal) { name };
        command.SetAction(parsed =>
        {
            BoardDescription board = BoardCatalog.Load(parsed.GetRequiredValue(name));
            foreach (string warning in board.Warnings)
            {
                terminal.Note("warning: " + warning);
            }

            using BoardClient client = command.Connect(parsed);

            // The board cannot tell whether pins suit its processor, and the wrong ones could cut the link.
            string running = client.Info().Name;
            if (running != board.Name)
            {
                throw new InputException($"This board is {running}, not {board.Name}. Only 'emgforce flash' makes it another board.");
            }

            using var stop = new TemporaryStop(client, terminal.Note);
            client.WriteBoard(board.Setup);
            stop.StayStopped();
            terminal.Print($"{running} has the new description. Switch it off and on, and run 'emgforce device selftest'.");
        });
        return command;
    }

    private static BoardCommand Arm(Terminal terminal)
    {
        var command = new BoardCommand(
            "arm", "Undo a stop and clear latches. The limb moves once the wearer has rested.", terminal);
        command.SetAction(parsed =>
        {
            using BoardClient client = command.Connect(parsed);
            BoardStatus before = client.Info().Status;
            client.Arm();
            BoardInfo info = client.Info();
            if (Wording.StopAndLatches(before).Except(Wording.StopAndLatches(info.Status)).ToArray() is [_, ..] cleared)
            {
                terminal.Note($"Cleared {string.Join(" and ", cleared)}.");
            }

            string[] troubles = [.. Wording.Troubles(info.Status)];
            Array.ForEach(troubles, terminal.Note);
            bool noModel = (info.TrialModel ?? info.ActiveModel) is null;
            if (noModel || info.Status.LatchedFaults != 0)
            {
                terminal.Fail(noModel
                    ? $"{info.Name} has no model, so it cannot arm. Give it one with 'emgforce device deploy'."
                    : $"{info.Name} cannot arm while the cause of a latched fault remains. Remove it, and arm again.");
                return App.Failure;
            }

            terminal.Print(
                $"{info.Name} arms once {(info.Status.Faults == 0 ? "" : "its faults have passed and ")}the wearer is at rest.");
            return 0;
        });
        return command;
    }

    private static BoardCommand Stop(Terminal terminal)
    {
        var command = new BoardCommand("stop", "Hold the limb until it is armed again.", terminal);
        command.SetAction(parsed =>
        {
            try
            {
                command.StopAtOnce(parsed);
            }
            catch (InputException problem)
            {
                throw new InputException($"The limb may still move: use its stop switch. {problem.Message}", problem);
            }

            terminal.Print(TemporaryStop.HowToArm);
        });
        return command;
    }

    private static BoardCommand Log(Terminal terminal)
    {
        var json = new Option<bool>("--json") { Description = "Print JSON in place of a table." };
        var command = new BoardCommand("log", "Show the newest faults, oldest first.", terminal) { json };
        command.SetAction(parsed =>
        {
            using BoardClient client = command.Connect(parsed);
            IReadOnlyList<LoggedFault> log = client.Log();
            if (parsed.GetValue(json))
            {
                terminal.PrintJson(new
                {
                    Faults = log.Select(e =>
                        new { Number = (int)e.Fault, e.Fault, e.RunsAgo, e.TimeS, e.Detail, Text = Wording.Of(e) }),
                });
            }
            else if (log.Count == 0)
            {
                terminal.Print("No faults are logged.");
            }
            else
            {
                terminal.PrintTable(
                    ["Run", "After (s)", "Fault", "Meaning"],
                    log.Select(e =>
                        new[] { e.RunsAgo == 0 ? "this" : $"{e.RunsAgo} ago", $"{e.TimeS}", $"{(int)e.Fault}", Wording.Of(e) }));
            }
        });
        return command;
    }
}
