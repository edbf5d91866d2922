using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.Servos;

/// <summary>
/// Hobby servos on the processor's own pins. They report nothing, so each gets no pulse until its first command.
/// </summary>
internal sealed class ServoLimb : Limb
{
    private const int FrequencyHz = 50;

    /// <summary>The runtime spins in a write until the output's last one has taken effect, which takes up to a period.</summary>
    private const int PeriodUs = 1_000_000 / FrequencyHz;

    private readonly IPwmOutput[] _pins;
    private readonly IClock _clock;
    private long _writableAtUs;

    public ServoLimb(LimbSetup setup, IHardware hardware)
        : base(setup, 1, 1)
    {
        _clock = hardware.Clock;
        _pins = new IPwmOutput[Joints.Length];
        for (int index = 0; index < _pins.Length; index++)
        {
            _pins[index] = hardware.OpenPwm(Joints[index].Output, FrequencyHz);
        }

        Health = LimbHealth.Good;
    }

    /// <summary>Writes every new goal, since each write is short. Those that come too soon wait for a later step.</summary>
    protected override bool Drive(long nowUs)
    {
        if (Unsent == null || nowUs < _writableAtUs)
        {
            return false;
        }

        for (Joint? joint = Unsent; joint != null; joint = joint.NextUnsent)
        {
            joint.Sent = joint.Goal;
            _pins[joint.Index].SetPulse(joint.Goal);
        }

        Unsent = null;
        _writableAtUs = _clock.NowUs() + PeriodUs;
        return false;
    }
}
