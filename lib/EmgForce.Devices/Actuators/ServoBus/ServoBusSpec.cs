using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.ServoBus;

/// <summary>A family of addressed servos with 4096 ticks to a turn. It supplies the protocol to a <see cref="ServoBusLimb"/>.</summary>
internal abstract class ServoBusSpec : ActuatorSpec
{
    public override ActuatorBus Bus => ActuatorBus.Uart;

    public override string OutputKey => "id";

    public override int LastOutput => 252;

    public override int MostJoints => 16;

    public override string Unit => "ticks";

    public override bool ReportsHeat => true;

    public override int WidestSpan => BusServo.Turn - 1;

    public override int LowestLimit(int output) => 0;

    public override int HighestLimit(int output) => BusServo.Turn - 1;

    public override string Settings(int output) => " and ID " + output;

    public override ILimb Open(LimbSetup setup, IHardware hardware, bool buffered) =>
        buffered ? new ServoBusLimb.Buffered(this, setup, hardware) : new ServoBusLimb(this, setup, hardware);

    public abstract RequestPacket NewPacket();

    public abstract ReplyReader NewReader();

    /// <param name="watchdogMs">The silence after which a servo that has a watchdog should stop.</param>
    public abstract BusServo NewServo(Joint joint, LimbSetup setup, int watchdogMs);
}
