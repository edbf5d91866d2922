using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.AbilityHand;

internal sealed class AbilityHandSpec : ActuatorSpec
{
    private const int ThumbRotator = 5;

    public override string Name => "Ability Hand";

    public override ActuatorBus Bus => ActuatorBus.Uart;

    public override string OutputKey => "joint";

    public override string OutputName => "Hand joint";

    public override int LastOutput => HandFrames.Motors - 1;

    public override string Unit => "degrees";

    public override bool ReportsHeat => true;

    public override bool LimitsCurrent => true;

    public override bool IsCostly => true;

    public override int LowestLimit(int output) => output == ThumbRotator ? -100 : 0;

    public override int HighestLimit(int output) => output == ThumbRotator ? 0 : 100;

    public override string? RefuseBaud(int baud) =>
        baud < 115_200 ? ", too slow for a command and its reply in each decision. Use 115200 or more." : null;

    public override string Settings(int output) => " in UART mode, with byte stuffing";

    public override ILimb Open(LimbSetup setup, IHardware hardware, bool buffered) => new AbilityHandLimb(setup, hardware);
}
