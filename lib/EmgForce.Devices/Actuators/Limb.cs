using System;

namespace EmgForce.Devices.Actuators;

/// <summary>
/// What all actuators share: from commands to the joints' goals. Only a command moves a goal, never time alone.
/// </summary>
internal abstract class Limb : ILimb
{
    private const int LapseUs = 100000;

    /// <summary>What the first command after a hold stands for; later ones stand for the time since the last.</summary>
    private const int FirstPeriodUs = 25000;

    protected readonly Joint[] Joints;

    /// <summary>How many joints follow a command in one step.</summary>
    protected int JointsPerStep = 4;

    /// <summary>Set when a goal may differ from the one sent; the driver clears it.</summary>
    protected bool Changed;

    /// <summary>For a driver that sends goals one by one, the joints that have a new one. It takes them off the list.</summary>
    protected Joint? Unsent;

    private readonly int[] _commands;

    /// <summary>Whether the driver has work of its own, besides sending goals.</summary>
    private readonly bool _polls;
    private long _lapseAtUs = long.MaxValue;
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
        ActuatorSpec spec = setup.Spec;
        _polls = spec.Answers;
        Joints = new Joint[total];
        for (int dof = 0, index = 0; dof < setup.Dofs.Length; dof++)
        {
            foreach (JointSetup joint in setup.Dofs[dof].Joints)
            {
                Joints[index] = spec.DrivesBySpeed
                    ? new HBridges.Motor(setup, dof, joint)
                    : new Joint(setup, dof, joint, counts, units);
                Joints[index].Index = index;
                index++;
            }
        }
    }

    public LimbHealth Health { get; protected set; }

    public int TroubledJoint { get; protected set; }

    /// <summary>Orders healths from good, which is 0. One that is starting cannot move, and so is worse than a warm one.</summary>
    public static int Severity(LimbHealth health) => health == LimbHealth.Starting ? 3 : 2 * (health - LimbHealth.Good);

    public void Command(int[] commands, long nowUs)
    {
        int[] kept = _commands;
        int dofs = kept.Length, still = 0;
        Array.Copy(commands, kept, dofs);
        while (still < dofs && kept[still] == 0)
        {
            still++;
        }

        Renew(nowUs, still < dofs, false);
    }

    public void Nudge(int dof, int velocity, long nowUs)
    {
        for (int index = 0; index < _commands.Length; index++)
        {
            _commands[index] = index == dof ? velocity : 0;
        }

        Renew(nowUs, true, true);
    }

    public bool IsPastMiddle(int dof)
    {
        foreach (Joint joint in Joints)
        {
            if (joint.Dof == dof)
            {
                return joint.IsPastMiddle;
            }
        }

        return false;
    }

    public void Hold()
    {
        if (_holding)
        {
            return;
        }

        Unsent = null;
        foreach (Joint joint in Joints)
        {
            joint.Freeze();
            if (joint.Goal != joint.Sent)
            {
                joint.NextUnsent = Unsent;
                Unsent = joint;
                Changed = true;
            }
        }

        _holding = true;
        _lapseAtUs = long.MaxValue;
        _unsettled = false;
        _waiting = 0;
    }

    public bool Step(long nowUs)
    {
        if (nowUs >= _lapseAtUs)
        {
            Hold();
            return _polls || Unsent != null;
        }

        if (_waiting == 0)
        {
            return Drive(nowUs);
        }

        int index = _waiting, end = index - JointsPerStep;
        end = end > 0 ? end : 0;
        _waiting = end;
        Joint? unsent = Unsent;
        do
        {
            index--;
            Joint joint = Joints[index];
            int command = _commands[joint.Dof];
            if (command is > Joint.Full or < -Joint.Full)
            {
                command = command > 0 ? Joint.Full : -Joint.Full;
            }

            if (joint.Follow(command, _periodUs, _nudged))
            {
                _unsettled = true;
            }

            if (joint.Goal != joint.Sent)
            {
                joint.NextUnsent = unsent;
                unsent = joint;
            }
        }
        while (index > end);

        if (unsent == null)
        {
            return _polls || end > 0;
        }

        Unsent = unsent;
        Changed = true;

        // A driver with no work of its own only writes pins, which costs less than a further step.
        return _polls || end > 0 || Drive(nowUs);
    }

    /// <summary>One bounded piece of the actuator's own work, with at most one transfer. False if no more is due.</summary>
    protected abstract bool Drive(long nowUs);

    private void Renew(long nowUs, bool moves, bool nudged)
    {
        if (nowUs >= _lapseAtUs)
        {
            Hold();
        }

        long sinceUs = nowUs - _commandAtUs;
        if (_holding)
        {
            _holding = false;
            sinceUs = sinceUs < FirstPeriodUs ? sinceUs : FirstPeriodUs;
        }

        _periodUs = sinceUs < 0 ? 0 : (int)sinceUs;
        _commandAtUs = nowUs;
        _lapseAtUs = nowUs + LapseUs;
        _nudged = nudged;
        if (moves || _unsettled || _waiting != 0)
        {
            // Following lists every unsent joint anew.
            Unsent = null;
            _waiting = Joints.Length;
            _unsettled = false;
        }
    }
}
