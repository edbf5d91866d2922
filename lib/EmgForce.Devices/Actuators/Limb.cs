namespace EmgForce.Devices.Actuators;

/// <summary>
/// What all actuators share: from commands to the joints' goals. Only a command moves a goal, never time alone.
/// </summary>
internal abstract class Limb : ILimb
{
    private const int LapseUs = 100000;

    /// <summary>What the first command after a hold stands for; later ones stand for the time since the last.</summary>
    private const int FirstPeriodUs = 25000;
    private const int JointsPerStep = 4;

    protected readonly Joint[] Joints;

    /// <summary>Set when a goal may differ from the one sent; the driver clears it.</summary>
    protected bool Changed;

    private readonly int[] _commands;
    private long _commandAtUs = -LapseUs;
    private int _periodUs;

    /// <summary>The joints, counted from the last, that have yet to follow the newest command.</summary>
    private int _waiting;
    private bool _nudged;
    private bool _holding = true;

    /// <summary>Whether a command of all zeros still has something to do.</summary>
    private bool _unsettled;

    /// <summary>There are <paramref name="counts"/> of a goal in <paramref name="units"/> of the setup's limits.</summary>
    protected Limb(LimbSetup setup, int counts, int units)
    {
        int total = 0;
        foreach (DofSetup dof in setup.Dofs)
        {
            total += dof.Joints.Length;
        }

        _commands = new int[setup.Dofs.Length];
        Joints = new Joint[total];
        for (int dof = 0, index = 0; dof < setup.Dofs.Length; dof++)
        {
            foreach (JointSetup joint in setup.Dofs[dof].Joints)
            {
                Joints[index++] = setup.Kind == ActuatorKind.HBridge
                    ? new HBridges.Motor(setup, dof, joint)
                    : new Joint(setup, dof, joint, counts, units);
            }
        }
    }

    public LimbHealth Health { get; protected set; }

    public int TroubledJoint { get; protected set; }

    public void Command(int[] commands, long nowUs)
    {
        int[] kept = _commands;
        int any = 0;
        for (int dof = 0; dof < kept.Length; dof++)
        {
            any |= kept[dof] = commands[dof];
        }

        Renew(nowUs, any != 0, false);
    }

    public void Nudge(int dof, int velocity, long nowUs)
    {
        for (int index = 0; index < _commands.Length; index++)
        {
            _commands[index] = index == dof ? velocity : 0;
        }

        Renew(nowUs, true, true);
    }

    public void Hold()
    {
        if (_holding)
        {
            return;
        }

        foreach (Joint joint in Joints)
        {
            joint.Freeze();
            Changed |= joint.Goal != joint.Sent;
        }

        _holding = true;
        _unsettled = false;
        _waiting = 0;
    }

    public bool Step(long nowUs)
    {
        if (!_holding && nowUs - _commandAtUs >= LapseUs)
        {
            Hold();
            return true;
        }

        int index = _waiting;
        if (index == 0)
        {
            return Drive(nowUs);
        }

        _waiting = index > JointsPerStep ? index - JointsPerStep : 0;
        for (int end = _waiting; index > end;)
        {
            Joint joint = Joints[--index];
            int command = _commands[joint.Dof];
            command = command > Joint.Full ? Joint.Full : command < -Joint.Full ? -Joint.Full : command;
            if (joint.Follow(command, _periodUs, _nudged))
            {
                _unsettled = true;
            }

            if (joint.Goal != joint.Sent)
            {
                Changed = true;
            }
        }

        return true;
    }

    /// <summary>One bounded piece of the actuator's own work, with at most one bus call. False if there was none.</summary>
    protected abstract bool Drive(long nowUs);

    private void Renew(long nowUs, bool moves, bool nudged)
    {
        long sinceUs = nowUs - _commandAtUs;
        if (sinceUs >= LapseUs)
        {
            Hold();
        }

        _periodUs = _holding && sinceUs > FirstPeriodUs ? FirstPeriodUs : sinceUs < 0 ? 0 : (int)sinceUs;
        _commandAtUs = nowUs;
        _nudged = nudged;
        _holding = false;
        if (moves || _unsettled || _waiting != 0)
        {
            _waiting = Joints.Length;
            _unsettled = false;
        }
    }
}
