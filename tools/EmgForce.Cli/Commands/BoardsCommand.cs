using System.CommandLine;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;

namespace EmgForce.Cli.Commands;

/// <summary><c>emgforce boards</c>: lists the built-in boards, or checks one and shows how to wire it.</summary>
internal static class BoardsCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string?>("BOARD") { Description = "A name, or a JSON file.", Arity = ArgumentArity.ZeroOrOne };
        var json = new Option<bool>("--json") { Description = "Print JSON in place of a table." };
        var source = new Option<bool>("--source") { Description = "Print the description itself, to start your own from." };
        var wiring = new Option<bool>("--wiring") { Description = "Print wiring diagrams and tables, as Markdown." };
        var command = new Command("boards", "List the boards, or check one and show its wiring.") { name, json, source, wiring };
        command.Validators.Add(given =>
        {
            if (given.GetValue(source) && (given.GetValue(name) is null || given.GetValue(json)))
            {
                given.AddError("--source takes a board, and no --json.");
            }

            if (given.GetValue(wiring) && (given.GetValue(source) || given.GetValue(json)))
            {
                given.AddError("--wiring takes neither --source nor --json.");
            }
        });
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(wiring))
            {
                IEnumerable<string> names = parsed.GetValue(name) is { } one ? [one] : BoardCatalog.Names;
                WiringPage.Lines(names.Select(BoardCatalog.Load)).ToList().ForEach(terminal.Print);
            }
            else if (parsed.GetValue(name) is not { } board)
            {
                List(parsed.GetValue(json), terminal);
            }
            else if (parsed.GetValue(source))
            {
                Array.ForEach(BoardCatalog.Text(board).ReplaceLineEndings("\n").TrimEnd().Split('\n'), terminal.Print);
            }
            else
            {
                Show(BoardCatalog.Load(board), parsed.GetValue(json), terminal);
            }
        });
        return command;
    }

    private static void List(bool asJson, Terminal terminal)
    {
        BoardDescription[] boards = [.. BoardCatalog.Names.Select(BoardCatalog.Load)];
        if (asJson)
        {
            terminal.PrintJson(new { Boards = boards.Select(Facts) });
            return;
        }

        terminal.PrintTable(
            ["Board", "Profile", "EMG", "DoF", "Hardware"],
            boards.Select(
                b => new[] { b.Name, Words.Of(b.Setup.Profile), Emg(b.Setup), $"{b.Setup.Limb.Dofs.Length}", b.Summary }));
    }

    private static void Show(BoardDescription board, bool asJson, Terminal terminal)
    {
        foreach (string warning in board.Warnings)
        {
            terminal.Note("warning: " + warning);
        }

        if (asJson)
        {
            terminal.PrintJson(Facts(board));
            return;
        }

        BoardSetup setup = board.Setup;
        terminal.Print(board.Summary == "" ? board.Name : $"{board.Name}: {board.Summary}");
        terminal.Print(
            $"{board.Processor.Name}, {Words.Of(setup.Profile)} profile, {Emg(setup)}, {setup.FrontEnd.MainsHz} Hz mains");
        terminal.Print($"IMU: {Words.Of(setup.Imu.Kind)}. "
            + $"Actuators: {string.Join(" and ", setup.Limb.Parts().Select(part => Words.Of(part.Kind)))}. "
            + $"Link: UART {setup.Link.Number} at {setup.Link.Baud} baud, {(setup.LinkIsolated ? "isolated" : "NOT isolated")}.");
        terminal.Print("Never connect a wearer to a mains-powered computer without medical isolation.");
        terminal.Print("");
        terminal.PrintTable(
            ["GPIO", "Signal", "Role", "Bus"],
            Wiring.Of(setup).Select(wire => new[] { $"{wire.Pin}", wire.Signal, Words.Of(wire.Role), wire.BusLine ?? "" }));
        if (setup.Limb.Kind != ActuatorKind.None)
        {
            terminal.Print("");
            terminal.PrintTable(
                ["DoF", "Mode", "Travel (ms)", "Output", "Min", "Neutral", "Max", "Direction"],
                setup.Limb.Dofs.SelectMany(dof => dof.Joints.Select(joint => new[]
                {
                    dof.Name, Words.Of(dof.Mode), $"{dof.TravelMs}",
                    joint.SecondOutput == Pin.None ? $"{joint.Output}" : $"{joint.Output}, {joint.SecondOutput}",
                    $"{joint.Min}", $"{joint.Neutral}", $"{joint.Max}", joint.Reversed ? "reversed" : "forward",
                })));
        }
    }

    private static string Emg(BoardSetup setup) => $"{setup.FrontEnd.Channels} ch × {setup.FrontEnd.RateHz} SPS";

    private static object Facts(BoardDescription board) => new
    {
        board.Name,
        board.Summary,
        Processor = board.Processor.Name,
        board.NanoffTarget,
        Profile = Words.Of(board.Setup.Profile),
        board.Setup.FrontEnd.Channels,
        board.Setup.FrontEnd.RateHz,
        board.Setup.FrontEnd.MainsHz,
        Imu = Words.Of(board.Setup.Imu.Kind),
        Actuators = Words.Of(board.Setup.Limb.Kind),
        Dofs = board.Setup.Limb.Dofs.Select(dof => dof.Name),
        Link = new { Uart = board.Setup.Link.Number, board.Setup.Link.Baud, Isolated = board.Setup.LinkIsolated },
        Wiring = Wiring.Of(board.Setup).Select(wire => new { wire.Pin, wire.Signal, Role = Words.Of(wire.Role), wire.BusLine }),
        board.Warnings,
    };
}
