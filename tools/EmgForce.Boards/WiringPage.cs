using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;

namespace EmgForce.Boards;

/// <summary>A Markdown page with each board's wiring, as a diagram and as a table.</summary>
internal static class WiringPage
{
    private const int ProcessorWidth = 16;

    public static IEnumerable<string> Lines(IEnumerable<BoardDescription> boards) =>
    [
        "# Wiring",
        "",
        "> **Never connect a wearer to a mains-powered computer without medical isolation.**",
        "",
        "`emgforce boards [BOARD] --wiring` writes this page from the descriptions. None of it has been built on a bench.",
        "Numbers are GPIOs, not header positions. All signals are 3.3 V, and all parts on the wearer's side of the isolator",
        "share one ground. [Building a board](../guides/build-a-board.md) has the parts, the supplies and the electrodes.",
        .. boards.SelectMany(Section),
    ];

    private static IEnumerable<string> Section(BoardDescription board) =>
    [
        "",
        $"## {Text(board.Name)}",
        "",
        .. board.Summary == "" ? [] : new[] { Text(board.Summary) + ".", "" },
        .. Diagram(board).Select(line => "    " + line),
        "",
        "| GPIO | Signal | Wire it |",
        "|---|---|---|",
        .. Wiring.Of(board.Setup).Select(wire => $"| {wire.Pin} | {Text(wire.Signal)} | {Advice(board.Setup, wire)} |"),
        .. board.Setup.FrontEnd.StartPin == Pin.None ? new[] { "| none | ADS1299 START | To ground |" } : [],
        .. board.Setup.FrontEnd.PowerDownPin == Pin.None ? new[] { "| none | ADS1299 PWDN | To 3.3 V |" } : [],
        .. board.Setup.FrontEnd.ResetPin == Pin.None ? new[] { "| none | ADS1299 RESET | To 3.3 V |" } : [],
        .. Wiring.Electrodes(board.Setup.FrontEnd) is { } electrodes ? new[] { "", electrodes } : [],
    ];

    private static IEnumerable<string> Diagram(BoardDescription board)
    {
        (string Name, Wire[] Wires)[] parts = [.. Wiring.ByPart(board.Setup)];
        int width = parts.SelectMany(part => part.Wires.Select(wire => wire.Signal).Append(part.Name)).Max(t => t.Length) + 3;
        string edge = new('─', ProcessorWidth), blank = $"│{"",ProcessorWidth}│       ";
        yield return $"┌{edge}┐";
        yield return $"│ {board.Processor.Name,-(ProcessorWidth - 1)}│";
        foreach ((string name, Wire[] wires) in parts)
        {
            yield return $"{blank}┌{$" {name} ".PadRight(width, '─')}┐";
            foreach (Wire wire in wires)
            {
                yield return $"│{$"GPIO {wire.Pin} ",ProcessorWidth}├{Arrow(wire.Role)}┤{$" {wire.Signal}".PadRight(width)}│";
            }

            yield return $"{blank}└{new string('─', width)}┘";
        }

        yield return $"└{edge}┘";
    }

    private static string Arrow(PinRole role) => role switch
    {
        PinRole.Output or PinRole.Pwm => "──────>",
        PinRole.OpenDrain => "<─────>",
        _ => "<──────",
    };

    private static string Advice(BoardSetup board, Wire wire)
    {
        PanelSetup panel = board.Panel;
        LimbSetup[] parts = board.Limb.Parts();
        bool bridges = parts.Any(part => part.Spec.DrivesBySpeed);
        Uart? uart = parts.Select(part => part.Uart).FirstOrDefault(
            each => wire.Pin == each?.TxPin || wire.Pin == each?.RxPin || wire.Pin == each?.DirectionPin);
        return wire.Pin switch
        {
            int pin when pin == board.FrontEnd.Spi.MosiPin => "To DIN",
            int pin when pin == board.FrontEnd.Spi.MisoPin => "To DOUT",
            int pin when pin == board.Link.TxPin => $"Through the isolator to the adapter's RX; {board.Link.Baud} baud",
            int pin when pin == board.Link.RxPin => "Through the isolator to the adapter's TX",
            int pin when pin == uart?.DirectionPin => "To the half-duplex buffer; high while sending",
            int pin when pin == uart?.TxPin => $"To its receiver; {uart!.Baud} baud",
            int pin when pin == uart?.RxPin => "To its transmitter, at 3.3 V",
            int pin when pin == panel.ButtonPin => "Normally open, to ground",
            int pin when pin == panel.StopPin => "Normally closed, to ground; left open, it stops the limb",
            int pin when pin == panel.LedPin => "Through 1 kΩ and the LED to ground",
            int pin when pin == panel.BuzzerPin => "To an active buzzer, through a transistor",
            int pin when pin == panel.HeartbeatPin => bridges ? "To the watchdog's input" : "Optional on this board",
            int pin when pin == panel.EnablePin => bridges ? "ANDed with the watchdog into the bridge's enable; 10 kΩ to ground"
                : "Leave open: cutting these actuators' power would drop what the hand holds",
            int pin when pin == panel.BatteryPin => $"To the battery, divided by {panel.BatteryMvPerVolt / 1000.0:0.###}",
            _ when wire.Role == PinRole.OpenDrain => "With one 4.7 kΩ to 3.3 V for the whole bus",
            _ when wire.Role == PinRole.Pwm => bridges ? "With 10 kΩ to ground" : "To the servo's signal lead",
            _ => "Directly",
        };
    }

    private static string Text(string text) => string.Concat(text.Select(c => @"\`*_[]<>|&#".Contains(c) ? $"\\{c}" : $"{c}"));
}
