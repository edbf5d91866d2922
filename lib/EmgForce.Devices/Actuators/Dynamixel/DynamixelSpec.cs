using EmgForce.Devices.Actuators.ServoBus;

namespace EmgForce.Devices.Actuators.Dynamixel;

internal sealed class DynamixelSpec : ServoBusSpec
{
    private const int WatchdogTickMs = 20;

    public override string Name => "Dynamixel bus";

    public override string OutputName => "Dynamixel ID";

    public override string PluralName => "Dynamixels";

    public override bool LimitsCurrent => true;

    public override int LowestLimit(int output) => -HighestLimit(output);

    public override string? RefuseBaud(int baud) => baud is 57_600 or 115_200 or 1_000_000 or 2_000_000 or 3_000_000 or 4_000_000
        ? null
        : ". Set it, and the Dynamixels, to one of 57600, 115200, 1000000, 2000000, 3000000, 4000000.";

    public override RequestPacket NewPacket() => new Packet();

    public override ReplyReader NewReader() => new StatusReader();

    public override BusServo NewServo(Joint joint, LimbSetup setup, int watchdogMs) =>
        new Servo(joint, setup.GripCurrentMa, watchdogMs / WatchdogTickMs);
}
