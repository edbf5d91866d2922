using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;

namespace EmgForce.Simulation.Actuators;

/// <summary>
/// The actuators of a board, and their faults. They catch up with the clock whenever they are used or looked at.
/// </summary>
[Simulates(ActuatorKind.None)]
internal class SimulatedLimb
{
    /// <summary>Values for <see cref="TemperatureC"/>. An XL330 shuts down above 70 °C.</summary>
    public const int CoolC = 35, WarmC = 58, OverheatedC = 67, ShutdownC = 75;

    private readonly List<LimbViolation> _violations = [];

    private protected SimulatedLimb(LimbSetup setup, VirtualClock clock)
    {
        Setup = setup;
        Clock = clock;
        TimeUs = clock.NowUs();
        Joints =
            [.. setup.Dofs.SelectMany((dof, index) => dof.Joints.Select(joint => new SimulatedJoint(index, joint, CatchUp)))];
    }

    /// <summary>Counted through the DoF, as <see cref="ILimb.TroubledJoint"/> is.</summary>
    public IReadOnlyList<SimulatedJoint> Joints { get; private protected init; }

    /// <summary>One for each kind of actuator.</summary>
    public virtual IReadOnlyList<SimulatedLimb> Parts => [this];

    /// <summary>Each kind once.</summary>
    public virtual IReadOnlyList<LimbViolation> Violations
    {
        get
        {
            CatchUp();
            return _violations;
        }
    }

    /// <summary>Pin and bus calls so far.</summary>
    public virtual long Calls { get; private protected set; }

    /// <summary>
    /// The external enable line. It disconnects H-bridges. Servos are safer left holding their last pulse, and Dynamixels
    /// and the hand have timeouts of their own, so those are not wired to it.
    /// </summary>
    public bool Enabled { get; set => Change(ref field, value); } = true;

    /// <summary>The data cable is cut, and the power is not.</summary>
    public bool Silent { get; set => Change(ref field, value); }

    /// <summary>An I2C line is held low, so each transfer blocks for a second.</summary>
    public bool BusStuck { get; set; }

    public int TemperatureC { get; set => Change(ref field, value); } = CoolC;

    /// <summary>
    /// A Dynamixel's overload shutdown. It recurs at each reboot while this is set, and lasts until the next one.
    /// </summary>
    public bool HardwareError { get; set => Change(ref field, value); }

    /// <summary>The one Dynamixel, or finger's heat, that the faults apply to; null for all.</summary>
    public int? FaultyJoint { get; set => Change(ref field, value); }

    public bool Powered
    {
        get;
        set
        {
            bool restored = value && !field;
            Change(ref field, value);
            if (restored)
            {
                PowerOn();
            }
        }
    } = true;

    internal double TimeUs { get; private set; }

    internal LimbSetup Setup { get; }

    private protected VirtualClock Clock { get; }

    public static SimulatedLimb Create(LimbSetup setup, VirtualClock clock) => setup.Second is null
        ? SimulatesAttribute.Create<SimulatedLimb>(setup.Kind, [setup, clock])
        : new SimulatedMixedLimb(setup, clock);

    /// <summary>Null where the limb has no such pin, address or line.</summary>
    public virtual IPwmOutput? OpenPwm(int pin, int frequencyHz) => null;

    public virtual II2cDevice? OpenI2c(int address) => null;

    public virtual ISerialLine? OpenSerial() => null;

    /// <summary>The processor resets, so its pins go low.</summary>
    public virtual void ResetProcessor() => CatchUp();

    public void PowerCycle()
    {
        Powered = false;
        Powered = true;
    }

    internal void Violate(LimbViolation violation)
    {
        if (!_violations.Contains(violation))
        {
            _violations.Add(violation);
        }
    }

    internal bool IsFaulty(int joint) => FaultyJoint is null || FaultyJoint == joint;

    /// <summary>A joint found outside its limits may be held there, or led back.</summary>
    internal void CheckGoal(SimulatedJoint joint, double goal, double slack)
    {
        double from = joint.Target ?? joint.At;
        if (goal < Math.Min(joint.Setup.Min, Math.Min(from, joint.At)) - slack
            || goal > Math.Max(joint.Setup.Max, Math.Max(from, joint.At)) + slack)
        {
            Violate(LimbViolation.GoalOutsideLimits);
        }
    }

    private protected virtual void CatchUp() => MoveTo(Clock.NowUs());

    private protected void MoveTo(double timeUs)
    {
        double seconds = Math.Max(0, timeUs - TimeUs) / 1e6;
        Move(seconds);
        TimeUs = Math.Max(TimeUs, timeUs);
    }

    /// <summary>Lets time pass from <see cref="TimeUs"/>, during which no input changes.</summary>
    private protected virtual void Move(double seconds)
    {
    }

    private protected virtual void PowerOn()
    {
    }

    private protected virtual void FaultsChanged()
    {
    }

    private void Change<T>(ref T setting, T value)
    {
        if (!EqualityComparer<T>.Default.Equals(setting, value))
        {
            CatchUp();
            setting = value;
            FaultsChanged();
        }
    }
}
