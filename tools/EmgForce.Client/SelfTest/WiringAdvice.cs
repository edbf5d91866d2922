using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;

namespace EmgForce.Client.SelfTest;

/// <summary>Likely causes, with the pin numbers of the board's own description.</summary>
internal sealed class WiringAdvice(BoardSetup board)
{
    public string DataReady => Wire("DRDY", board.FrontEnd.DataReadyPin);

    public string Bus => Wires(board.FrontEnd.Spi);

    public string NoFrames =>
        $"Check {DataReady} for a break or a short to ground, and that {Wire("START", board.FrontEnd.StartPin)} is low.";

    private string ImuWires => board.Imu switch
    {
        { I2c: { } bus } imu => $"Check its supply, {Wires(bus)}, and that its address is 0x{imu.Select:X2}"
            + (imu.MagnetometerSelect == Pin.None ? "." : $" and the magnetometer's 0x{imu.MagnetometerSelect:X2}."),
        { Spi: { } bus } imu => $"Check its supply, {Wire("CS", imu.Select)}, {Wires(bus)}"
            + (imu.MagnetometerSelect == Pin.None ? "." : $", and {Wire("the magnetometer's CS", imu.MagnetometerSelect)}."),
        _ => "Check its supply, its bus and its address.",
    };

    public string For(FrontEndFailure failure)
    {
        FrontEndSetup pins = board.FrontEnd;
        string select = Wire("CS", failure.Chip < pins.SelectPins.Length ? pins.SelectPins[failure.Chip] : Pin.None);
        string miso = Wire("MISO", pins.Spi.MisoPin), clock = Wire("SCLK", pins.Spi.ClockPin);
        return failure.Fault switch
        {
            FrontEndFault.AllZeros => $"Check that {Wire("MOSI", pins.Spi.MosiPin)} goes to DIN and {miso} to DOUT, not swapped or "
                + $"shorted to ground, and that {clock} arrives. If so, the chip is not running: check its supplies and CLKSEL, "
                + $"and that {Wire("RESET", pins.ResetPin)} and {Wire("PWDN", pins.PowerDownPin)} are high.",
            FrontEndFault.AllOnes => $"Nothing drives the data line. Check {select}, and that {miso} goes to DOUT.",
            FrontEndFault.BitShift => "The reply is shifted by one bit, so the clock phase is wrong. The bus needs SPI mode 1; "
                + $"check {clock} for an inverter, ringing or a long wire.",
            FrontEndFault.UnknownId => $"Check which chip is fitted, and for noise on {select}, {Bus}.",
            FrontEndFault.ReadBackMismatch => $"Shorten {Bus}, run a ground beside them, and check {select}.",
            FrontEndFault.TooFewChannels => "Correct the number of channels in the board's description, or fit the larger chip.",
            FrontEndFault.MixedFamilies => "An ADS1299 is paired with an ADS129x. Fit two of one family.",
            FrontEndFault.NoSharedReference => "An ADS129x has no SRB1. Fit an ADS1299, or wire in pairs and remove srb1_pairs.",
            FrontEndFault.UnsupportedChain => "ADS129x chips cannot be daisy-chained here. Give each a chip select.",
            _ => "Correct the rate and channels in the board's description.",
        };
    }

    /// <summary>Says which inputs are behind the channels, where they are not numbered alike.</summary>
    public StepResult WithInputs(StepResult result) => result.Verdict == Verdict.Fail && Wiring.Electrodes(board.FrontEnd) is { } inputs
        ? result with { Cause = $"{result.Cause} {inputs}" }
        : result;

    public string For(ImuInfo imu) => Imus.SpecOf(imu.Kind) switch
    {
        { Magnetometer: { } magnetometer } when imu.ChipId == magnetometer.Id =>
            "That is its magnetometer's ID, so its two selects or addresses are swapped.",
        { } spec when imu.ChipId is not (-1 or 0x00 or 0xFF) && imu.ChipId != spec.Main.Id =>
            $"Another chip may be fitted than imu.kind names{KindWithId(imu.ChipId)}. Otherwise: {ImuWires}",
        _ => ImuWires,
    };

    public string For(LimbInfo limb)
    {
        (int troubledDof, JointSetup? joint) = board.Limb.Dofs
            .SelectMany((dof, index) => dof.Joints.Select(each => (index, each))).ElementAtOrDefault(limb.TroubledJoint);
        LimbSetup setup = board.Limb.PartOf(troubledDof);
        return limb.Health switch
        {
            LimbHealth.Overheated => "Let it cool, and check that nothing blocks the joint.",
            LimbHealth.HardwareError => setup.Spec.ErrorAdvice,
            _ when setup.I2c is { } bus => $"Check its supply, {Wires(bus)}, and that its address is 0x{setup.I2cAddress:X2}.",
            _ when setup.Uart is { } uart => $"Check its supply, {Wire("TX", uart.TxPin)} and {Wire("RX", uart.RxPin)}"
                + (uart.DirectionPin == Pin.None ? "" : $", {Wire("the direction line", uart.DirectionPin)}")
                + $", and that it is set to {uart.Baud} baud{setup.Spec.Settings(joint?.Output ?? 0)}.",
            _ => "Check its supply and its signal wires.",
        };
    }

    public string Outputs(int dof) => board.Limb.PartOf(dof) is { Spec.Bus: ActuatorBus.Pins } limb
        ? " on GPIO " + string.Join(", ", limb.Dofs.Skip(dof).Take(1).SelectMany(each => each.Joints)
            .SelectMany(joint => new[] { joint.Output, joint.SecondOutput }).Where(pin => pin != Pin.None))
        : "";

    private static string KindWithId(int id) => string.Concat(
        Enum.GetValues<ImuKind>().Where(kind => Imus.SpecOf(kind) is { Magnetometer: null } spec && spec.Main.Id == id)
            .Select(kind => $", such as an {Imus.SpecOf(kind)!.Name}"));

    private static string Wire(string name, int pin) => pin == Pin.None ? name : $"{name} (GPIO {pin})";

    private static string Wires(SpiBus bus) =>
        $"{Wire("SCLK", bus.ClockPin)}, {Wire("MOSI", bus.MosiPin)} and {Wire("MISO", bus.MisoPin)}";

    private static string Wires(I2cBus bus) => $"{Wire("SDA", bus.DataPin)} and {Wire("SCL", bus.ClockPin)} with their pull-ups";
}
