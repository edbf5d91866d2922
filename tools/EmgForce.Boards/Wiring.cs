using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;

namespace EmgForce.Boards;

internal enum PinRole
{
    Input,
    PulledUpInput,
    Analog,
    Output,
    Pwm,
    OpenDrain,
}

/// <param name="Pin">The GPIO number.</param>
/// <param name="Signal">What is on its other end.</param>
/// <param name="Role">What the processor does with it.</param>
/// <param name="BusLine">Set for a line that the chips on one bus share.</param>
internal sealed record Wire(int Pin, string Signal, PinRole Role, string? BusLine = null);

/// <summary>Every pin that a board uses: the wiring table, and what the pin checks work from.</summary>
internal static class Wiring
{
    public static IReadOnlyList<Wire> Of(BoardSetup board) => [.. ByPart(board).SelectMany(part => part.Wires)];

    internal static IEnumerable<(string Name, Wire[] Wires)> ByPart(BoardSetup board) =>
        new (string Name, IEnumerable<Wire> Wires)[]
        {
            ("Front end", FrontEnd(board.FrontEnd)), ("IMU", Imu(board.Imu)),
            ("Actuators", board.Limb.Parts().SelectMany(Limb)),
            ("Panel", Panel(board.Panel)), ("Isolator and adapter", Serial("link", board.Link)),
        }
        .Select(part => (part.Name, Wires: part.Wires.Where(wire => wire.Pin != Pin.None).ToArray()))
        .Where(part => part.Wires.Length > 0);

    internal static IEnumerable<(string Name, JointSetup Setup)> Joints(LimbSetup limb) => limb.Dofs.SelectMany(dof =>
        dof.Joints.Select((joint, index) => (dof.Joints.Length == 1 ? dof.Name : $"{dof.Name} joint {index + 1}", joint)));

    /// <summary>Null unless the board is wired referentially.</summary>
    internal static string? Electrodes(FrontEndSetup frontEnd) => frontEnd.PairInputs is not { } inputs ? null
        : "The reference electrode goes to SRB1. " + string.Join(' ', inputs.Chunk(2).Select(
            (pair, channel) => $"Channel {channel + 1} is input {pair[0] + 1} minus input {pair[1] + 1}."));

    /// <summary>Each kind of actuator, with its key in a description.</summary>
    internal static IEnumerable<(string Key, LimbSetup Part)> Kinds(LimbSetup limb) =>
        ((string[])["limb", "limb.second"]).Zip(limb.Parts());

    private static IEnumerable<Wire> FrontEnd(FrontEndSetup frontEnd) =>
    [
        .. Spi("ADS1299", frontEnd.Spi),
        .. frontEnd.SelectPins.Select(
            (pin, chip) => new Wire(pin, chip == 0 ? "ADS1299 CS" : "second ADS1299 CS", PinRole.Output)),
        new(frontEnd.DataReadyPin, "ADS1299 DRDY", PinRole.Input),
        new(frontEnd.ResetPin, "ADS1299 RESET", PinRole.Output),
        new(frontEnd.StartPin, "ADS1299 START", PinRole.Output),
        new(frontEnd.PowerDownPin, "ADS1299 PWDN", PinRole.Output),
    ];

    private static Wire[] Imu(ImuSetup imu) => imu.Spi is null ? I2c("IMU", imu.I2c) :
    [
        .. Spi("IMU", imu.Spi),
        new(imu.Select, "IMU CS", PinRole.Output),
        new(imu.MagnetometerSelect, "IMU magnetometer CS", PinRole.Output),
    ];

    private static IEnumerable<Wire> Limb(LimbSetup limb) => limb.Spec.Bus switch
    {
        ActuatorBus.Pins => Joints(limb).SelectMany(joint => Pins($"{joint.Name} {limb.Spec.Name}", joint.Setup, limb.Spec)),
        ActuatorBus.I2c => I2c(limb.Spec.Name, limb.I2c),
        _ => Serial(limb.Spec.Name, limb.Uart),
    };

    private static Wire[] Pins(string part, JointSetup joint, ActuatorSpec spec) => spec.SecondOutputKey is not { } second
        ? [new(joint.Output, part, PinRole.Pwm)]
        :
        [
            new(joint.Output, $"{part} {spec.OutputKey.ToUpperInvariant()}", PinRole.Pwm),
            new(joint.SecondOutput, $"{part} {second.ToUpperInvariant()}", PinRole.Pwm),
        ];

    private static Wire[] Panel(PanelSetup panel) =>
    [
        new(panel.ButtonPin, "button", PinRole.PulledUpInput),
        new(panel.StopPin, "stop switch", PinRole.PulledUpInput),
        new(panel.LedPin, "LED", PinRole.Output),
        new(panel.BuzzerPin, "buzzer", PinRole.Output),
        new(panel.HeartbeatPin, "watchdog heartbeat", PinRole.Output),
        new(panel.EnablePin, "actuator enable", PinRole.Output),
        new(panel.BatteryPin, "battery divider", PinRole.Analog),
    ];

    private static Wire[] Spi(string chip, SpiBus bus) =>
    [
        new(bus.ClockPin, $"{chip} SCLK", PinRole.Output, $"SPI{bus.Number} SCLK"),
        new(bus.MosiPin, $"{chip} MOSI", PinRole.Output, $"SPI{bus.Number} MOSI"),
        new(bus.MisoPin, $"{chip} MISO", PinRole.Input, $"SPI{bus.Number} MISO"),
    ];

    private static Wire[] I2c(string chip, I2cBus? bus) => bus is null ? [] :
    [
        new(bus.DataPin, $"{chip} SDA", PinRole.OpenDrain, $"I2C{bus.Number} SDA"),
        new(bus.ClockPin, $"{chip} SCL", PinRole.OpenDrain, $"I2C{bus.Number} SCL"),
    ];

    private static Wire[] Serial(string user, Uart? uart) => uart is null ? [] :
    [
        new(uart.TxPin, $"TX to the {user}", PinRole.Output),
        new(uart.RxPin, $"RX from the {user}", PinRole.Input),
        new(uart.DirectionPin, $"{user} direction", PinRole.Output),
    ];
}
