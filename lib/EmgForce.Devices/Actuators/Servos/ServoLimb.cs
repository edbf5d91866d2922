using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.Servos;

/// <summary>
/// Hobby servos on the processor's own pins. They report nothing, so each gets no pulse until its first command.
/// </summary>
internal sealed class ServoLimb : Limb
{
    private const int FrequencyHz = 50;

    private readonly IPwmOutput[] _pins;
    private int _next;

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
        if (Changed)
        {
            Changed = false;
            _next = Joints.Length;
        }

        while (_next > 0)
        {
            Joint joint = Joints[--_next];
            if (joint.Goal != joint.Sent)
            {
                _pins[_next].SetPulse(joint.Sent = joint.Goal);
                return true;
            }
        }

        return false;
    }
}
