using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.Servos;

/// <summary>
/// Hobby servos on the processor's own pins. They report nothing, so each gets no pulse until its first command.
/// </summary>
internal sealed class ServoLimb : Limb
{
    private const int FrequencyHz = 50;

    private readonly IPwmOutput[] _pins;

    public ServoLimb(LimbSetup setup, IHardware hardware)
        : base(setup, 1, 1)
    {
        _pins = new IPwmOutput[Joints.Length];
        for (int index = 0; index < _pins.Length; index++)
        {
            _pins[index] = hardware.OpenPwm(Joints[index].Output, FrequencyHz);
        }

        Health = LimbHealth.Good;
    }

    protected override bool Drive(long nowUs)
    {
        Joint? joint = Unsent;
        if (joint == null)
        {
            return false;
        }

        joint.Sent = joint.Goal;
        _pins[joint.Index].SetPulse(joint.Goal);
        Unsent = joint.NextUnsent;
        return Unsent != null;
    }
}
