using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.Dynamixel;

internal sealed class DynamixelSpec : ActuatorSpec
{
    public override string Name => "Dynamixel bus";

    public override ActuatorBus Bus => ActuatorBus.Uart;

    public override string OutputKey => "id";

    public override string OutputName => "Dynamixel ID";

    public override string PluralName => "Dynamixels";

    public override int LastOutput => 252;

    public override int MostJoints => 16;

    public override string Unit => "ticks";

    public override bool ReportsHeat => true;

    public override bool LimitsCurrent => true;

    public override int LowestLimit(int output) => 0;

    public override int HighestLimit(int output) => 4095;

    public override string? RefuseBaud(int baud) => baud is 57_600 or 115_200 or 1_000_000 or 2_000_000 or 3_000_000 or 4_000_000
        ? null
        : ". Set it, and the Dynamixels, to one of 57600, 115200, 1000000, 2000000, 3000000, 4000000.";

    public override string Settings(int output) => " and ID " + output;

    public override ILimb Open(LimbSetup setup, IHardware hardware, bool buffered) =>
        buffered ? new DynamixelLimb.Buffered(setup, hardware) : new DynamixelLimb(setup, hardware);
}
