using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.HBridges;

/// <summary>
/// A joint whose goal is a speed: the microseconds of each period for which it is driven, and otherwise braked. So
/// both inputs rest high, and the one opposite the direction pulses low.
/// </summary>
internal sealed class Motor(LimbSetup limb, int dof, JointSetup setup) : Joint(limb, dof, setup, PeriodUs, 100)
{
    /// <summary>20 kHz, above hearing.</summary>
    private const int PeriodUs = 50;

    private readonly int _secondOutput = setup.SecondOutput;
    private IPwmOutput? _first;
    private IPwmOutput? _second;

    public override bool IsPastMiddle => false;

    /// <summary>The inputs rise one call apart, before the first heartbeat lets the enable line rise.</summary>
    public void Open(IHardware hardware)
    {
        _first = hardware.OpenPwm(Output, 1000000 / PeriodUs);
        _second = hardware.OpenPwm(_secondOutput, 1000000 / PeriodUs);
        _first.SetPulse(PeriodUs);
        _second.SetPulse(PeriodUs);
        Goal = Sent = 0;
    }

    public override bool Follow(int command, int periodUs, bool nudged)
    {
        command *= Sign;
        Goal = command * (command > 0 ? High : -Low) / Full;
        return Goal != 0;
    }

    public override void Freeze() => Goal = 0;

    /// <summary>One pin call toward the goal. A reversal takes two, and passes through the brake.</summary>
    public void Send()
    {
        int duty = Goal * Sent < 0 ? 0 : Goal;
        IPwmOutput pin = (duty == 0 ? Sent : duty) > 0 ? _second! : _first!;
        pin.SetPulse(PeriodUs - (duty < 0 ? -duty : duty));
        Sent = duty;
    }
}
