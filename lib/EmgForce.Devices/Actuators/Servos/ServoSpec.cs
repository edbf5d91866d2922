using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.Servos;

internal sealed class ServoSpec : ActuatorSpec
{
    public override string Name => "servo";

    public override ActuatorBus Bus => ActuatorBus.Pins;

    public override string OutputKey => "pin";

    public override ILimb Open(LimbSetup setup, IHardware hardware, bool buffered) => new ServoLimb(setup, hardware);
}
