using EmgForce.Devices.Actuators.ServoBus;

namespace EmgForce.Devices.Actuators.Feetech;

internal sealed class FeetechSpec : ServoBusSpec
{
    public override string Name => "Feetech bus";

    public override string OutputName => "Feetech ID";

    public override string PluralName => "Feetech servos";

    /// <summary>Their reports, and the echo of the poll, must fit the UART's 256-byte buffer.</summary>
    public override int MostJoints => 10;

    public override string ErrorAdvice => "Check its supply voltage and load, that it is an STS servo in position mode (0), and "
        + "that the joint stands within the angle limits stored in the servo.";

    public override string? RefuseBaud(int baud) => baud is 115_200 or 128_000 or 250_000 or 500_000 or 1_000_000
        ? null
        : ". Set it, and the servos, to one of 115200, 128000, 250000, 500000, 1000000.";

    public override string Settings(int output) => ", ID " + output + " and response level 1";

    public override RequestPacket NewPacket() => new StsPacket();

    public override ReplyReader NewReader() => new StsReader();

    public override BusServo NewServo(Joint joint, LimbSetup setup, int watchdogMs) => new StsServo(joint);
}
