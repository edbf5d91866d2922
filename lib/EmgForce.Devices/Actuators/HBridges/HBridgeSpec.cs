using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.HBridges;

internal sealed class HBridgeSpec : ActuatorSpec
{
    public override string Name => "bridge";

    public override ActuatorBus Bus => ActuatorBus.Pins;

    public override string OutputKey => "in1";

    public override string SecondOutputKey => "in2";

    public override string Unit => "% of duty";

    public override bool DrivesBySpeed => true;

    public override int LowestLimit(int output) => -100;

    public override int HighestLimit(int output) => 100;

    public override ILimb Open(LimbSetup setup, IHardware hardware, bool buffered) => new HBridgeLimb(setup, hardware);
}
