using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators;

/// <summary>Two kinds of actuator as one limb, which is as well as the worse of them. Their drivers take turns at steps.</summary>
internal sealed class MixedLimb : ILimb
{
    private readonly ILimb _first;
    private readonly ILimb _second;
    private readonly int _firstJoints;
    private bool _firstDue;
    private bool _secondDue;
    private bool _firstWentLast;

    public MixedLimb(LimbSetup[] parts, IHardware hardware, bool buffered)
    {
        _first = Limbs.Open(parts[0], hardware, buffered);
        _second = Limbs.Open(parts[1], hardware, buffered);
        foreach (DofSetup dof in parts[0].Dofs)
        {
            _firstJoints += dof.Joints.Length;
        }
    }

    public LimbHealth Health => IsSecondWorse ? _second.Health : _first.Health;

    public int TroubledJoint => IsSecondWorse ? _firstJoints + _second.TroubledJoint : _first.TroubledJoint;

    private bool IsSecondWorse => _second.Health != LimbHealth.Good && Limb.Severity(_second.Health) > Limb.Severity(_first.Health);

    public void Command(int[] commands, long nowUs)
    {
        _first.Command(commands, nowUs);
        _second.Command(commands, nowUs);
        _firstDue = _secondDue = true;
    }

    public void Nudge(int dof, int velocity, long nowUs)
    {
        _first.Nudge(dof, velocity, nowUs);
        _second.Nudge(dof, velocity, nowUs);
        _firstDue = _secondDue = true;
    }

    public bool IsPastMiddle(int dof) => _first.IsPastMiddle(dof) || _second.IsPastMiddle(dof);

    public void Hold()
    {
        _first.Hold();
        _second.Hold();
        _firstDue = _secondDue = true;
    }

    public bool Step(long nowUs)
    {
        if (!_firstDue && !_secondDue)
        {
            _firstDue = _secondDue = true;
        }

        _firstWentLast = _firstDue && !(_secondDue && _firstWentLast);
        if (_firstWentLast)
        {
            _firstDue = _first.Step(nowUs);
        }
        else
        {
            _secondDue = _second.Step(nowUs);
        }

        return _firstDue || _secondDue;
    }
}
