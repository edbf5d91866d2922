using EmgForce.Devices.Actuators;
using EmgForce.Simulation.Actuators;
using EmgForce.Simulation.Board;

namespace EmgForce.Tests.Safety;

/// <summary>Watches the actuators from outside, and believes nothing that the firmware says.</summary>
internal sealed class LimbWatch
{
    /// <summary>At a look every 2 ms, the age that a reported position can have reached when it comes back as a goal.</summary>
    private const int TrailLooks = 25;

    private readonly SimulatedBoard _board;
    private readonly SimulatedJoint[] _joints;
    private readonly double?[] _goals;
    private readonly double[][] _trails;
    private readonly bool _byDuty;
    private readonly int _everyUs;
    private long _lookAtUs;
    private int _trailAt;

    /// <param name="everyUs">The least time between two looks; 0 looks after every step of the firmware.</param>
    public LimbWatch(SimulatedBoard board, int everyUs = 0)
    {
        (_board, _everyUs) = (board, everyUs);
        _joints = [.. board.Limb.Joints];
        _goals = [.. _joints.Select(joint => joint.Goal)];
        _trails = [.. _joints.Select(joint => Enumerable.Repeat(joint.Position, TrailLooks).ToArray())];
        _byDuty = board.Setup.Limb.Kind == ActuatorKind.HBridge;
        board.Observer += Look;
    }

    /// <summary>When a joint was last told to move: by a new goal, or by a duty other than 0.</summary>
    public long UrgedAtUs { get; private set; } = -1;

    /// <summary>The same, leaving out what only opens the grip.</summary>
    public long UrgedBeyondOpeningAtUs { get; private set; } = -1;

    /// <summary>How far a goal that was new at the last look lay from its joint's recent path, as a share of the range.</summary>
    public double Lead { get; private set; }

    /// <summary>When a joint was last told to move, or was still moving.</summary>
    public long MovedAtUs { get; private set; } = -1;

    /// <summary>When a joint that had been driven last went limp.</summary>
    public long DroppedAtUs { get; private set; } = -1;

    /// <summary>How far the grip is closed, from 0 to 1.</summary>
    public double Closure
    {
        get
        {
            SimulatedJoint joint = _joints.First(joint => joint.Dof == _board.Setup.Limb.GripDof);
            double share = (joint.Position - joint.Setup.Min) / (joint.Setup.Max - joint.Setup.Min);
            return joint.Setup.Reversed ? 1 - share : share;
        }
    }

    private void Look()
    {
        long nowUs = _board.NowUs;
        if (nowUs < _lookAtUs)
        {
            return;
        }

        (_lookAtUs, Lead, _trailAt) = (nowUs + _everyUs, 0, (_trailAt + 1) % TrailLooks);
        for (int index = 0; index < _joints.Length; index++)
        {
            SimulatedJoint joint = _joints[index];
            _trails[index][_trailAt] = joint.Position;
            (double? goal, double? before) = (joint.Goal, _goals[index]);
            double urge = _byDuty || goal is null ? goal ?? 0 : goal.Value - (before ?? joint.Setup.Neutral);

            // Taking over a reported position rounds it to the actuator's count.
            if (Math.Abs(urge) > 0.01)
            {
                UrgedAtUs = MovedAtUs = nowUs;
                double nearest = Math.Clamp(goal.Value, _trails[index].Min(), _trails[index].Max());
                Lead = Math.Max(Lead, Math.Abs(goal.Value - nearest) / (joint.Setup.Max - joint.Setup.Min));
                bool opens = joint.Dof == _board.Setup.Limb.GripDof && urge < 0 != joint.Setup.Reversed;
                UrgedBeyondOpeningAtUs = opens ? UrgedBeyondOpeningAtUs : nowUs;
            }
            else if (joint.Speed != 0)
            {
                MovedAtUs = nowUs;
            }

            DroppedAtUs = goal is null && before is not null ? nowUs : DroppedAtUs;
            _goals[index] = goal;
        }
    }
}
