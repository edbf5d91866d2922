using EmgForce.Devices.Actuators;

namespace EmgForce.Simulation.Actuators;

/// <summary>A joint with no inertia, in the units of its setup. An H-bridge's runs between end stops at its two limits.</summary>
internal sealed class SimulatedJoint
{
    private readonly Action _catchUp;

    internal SimulatedJoint(int dof, JointSetup setup, Action catchUp)
    {
        Dof = dof;
        Setup = setup;
        At = setup.Neutral;
        _catchUp = catchUp;
    }

    public int Dof { get; }

    public JointSetup Setup { get; }

    /// <summary>Set it to push the joint by hand.</summary>
    public double Position
    {
        get => Now().At;
        set => Now().At = value;
    }

    /// <summary>What the actuator has been told, if anything: a position, or an H-bridge's duty.</summary>
    public double? Goal => Now().Target;

    /// <summary>Units a second.</summary>
    public double Speed => Now().Velocity;

    /// <summary>Whether the motor moves, holds or brakes the joint. Otherwise it is limp.</summary>
    public bool IsDriven => Now().Target is not null;

    /// <summary>Where a rigid object stops the joint from moving the way that a positive command goes.</summary>
    public double? ObjectAt
    {
        get;
        set
        {
            _catchUp();
            field = value;
        }
    }

    /// <summary>How far the goal lies inside the object; 0 unless gripping it.</summary>
    public double Squeeze => Now().Pressing;

    /// <summary>Drawn while gripping, by the actuators that measure it.</summary>
    public double CurrentMa => Now().Current;

    internal double At { get; set; }

    internal double? Target { get; private set; }

    internal double Velocity { get; private set; }

    internal double Pressing { get; private set; }

    internal double Current { get; set; }

    private int Closing => Setup.Reversed ? -1 : 1;

    /// <summary>Runs toward a goal at a constant speed. With no goal it is limp.</summary>
    internal void Seek(double? goal, double unitsPerSecond, double seconds)
    {
        Target = goal;
        double end = Reachable(goal ?? At);
        At += Math.Clamp(end - At, -unitsPerSecond * seconds, unitsPerSecond * seconds);
        bool arrived = Math.Abs(end - At) < 1e-9;
        Velocity = arrived ? 0 : Math.Sign(end - At) * unitsPerSecond;
        Pressing = arrived ? Math.Abs((goal ?? end) - end) : 0;
    }

    /// <summary>Runs at a duty from -1 to 1, of which 0 brakes. With no duty it coasts.</summary>
    internal void Run(double? duty, double unitsPerSecond, double seconds)
    {
        double drive = duty ?? 0;
        Seek(drive > 0 ? Setup.Max : drive < 0 ? Setup.Min : At, Math.Abs(drive) * unitsPerSecond, seconds);
        Target = 100 * duty;
    }

    private double Reachable(double goal) =>
        ObjectAt is { } surface && (goal - surface) * Closing > 0 && (At - surface) * Closing <= 1e-9 ? surface : goal;

    private SimulatedJoint Now()
    {
        _catchUp();
        return this;
    }
}
