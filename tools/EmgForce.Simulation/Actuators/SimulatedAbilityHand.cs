using EmgForce.Devices.Actuators;

namespace EmgForce.Simulation.Actuators;

/// <summary>
/// An Ability Hand on a UART, stuffing both ways, with position control and reply variant 3. Its maker says that it may
/// move once it has timed out; this one takes the worst case, and opens. Stiffness, speed, boot time and
/// the thresholds of collision and heat are guesses.
/// </summary>
[Simulates(ActuatorKind.AbilityHand)]
internal sealed class SimulatedAbilityHand : SimulatedSerialLimb
{
    private const double CountsPerDegree = 32767 / 150.0, CountsPerMa = 0.620606;
    private const double DegreesPerSecond = 400, MaPerDegree = 100, CollisionDegrees = 10;
    private const int TimeoutUs = 300_000, BootUs = 200_000, LimitedC = 55, ShutOffC = 70, Rotator = 5;

    private readonly SimulatedJoint[] _motors;
    private readonly double?[] _goals = new double?[6];
    private readonly double[] _reported = new double[6];
    private readonly bool[] _collided = new bool[6];
    private readonly List<byte> _frame = [];
    private bool _escaped;
    private bool _listening;
    private bool _underControl;
    private double _fedAtUs;
    private double _reportedAtUs;
    private double _bootedAtUs;

    public SimulatedAbilityHand(LimbSetup setup, VirtualClock clock)
        : base(setup, clock) =>
        _motors = [.. Enumerable.Range(0, 6).Select(motor => Joints.FirstOrDefault(joint => joint.Setup.Output == motor)
            ?? new SimulatedJoint(-1, new JointSetup { Output = motor }, CatchUp))];

    /// <summary>The longest time between two frames, since this was last cleared.</summary>
    public long LongestGapUs { get; set; }

    protected override void Take(byte value)
    {
        if (Silent || !Powered || ByteAtUs < _bootedAtUs)
        {
            _frame.Clear();
            _listening = false;
        }
        else if (value == 0x7E)
        {
            if (_listening && _frame.Count > 0)
            {
                MoveTo(ByteAtUs);
                Obey([.. _frame]);
            }

            _frame.Clear();
            _listening = true;
        }
        else if (value != 0x7D)
        {
            _frame.Add((byte)(_escaped ? value ^ 0x20 : value));
        }

        _escaped = value == 0x7D;
    }

    private protected override void PowerOn()
    {
        Array.Clear(_goals);
        Array.Clear(_collided);
        _underControl = false;
        _bootedAtUs = TimeUs + BootUs;
    }

    private protected override void Move(double seconds)
    {
        double leftS = Math.Max(0, _fedAtUs + TimeoutUs - TimeUs) / 1e6;
        if (_underControl && seconds > leftS)
        {
            Seek(leftS);
            seconds -= leftS;
            _underControl = false;
            foreach (SimulatedJoint motor in _motors)
            {
                _goals[motor.Setup.Output] = motor.Setup.Reversed ? motor.Setup.Max : motor.Setup.Min;
            }
        }

        Seek(seconds);
    }

    private void Seek(double seconds)
    {
        foreach (SimulatedJoint motor in _motors)
        {
            // A finger that has collided gets no power that way until it is sent back; its worm gear keeps the grip.
            int index = motor.Setup.Output;
            double goal = _goals[index] ?? motor.At;
            _collided[index] &= (goal - motor.At) * (motor.Setup.Reversed ? -1 : 1) >= 0;
            motor.Seek(Powered && HeatC(motor) <= ShutOffC ? goal : null, _collided[index] ? 0 : DegreesPerSecond, seconds);
            _collided[index] |= index != Rotator && motor.Pressing >= CollisionDegrees;
            motor.Current = _collided[index] ? 0 : motor.Pressing * MaPerDegree;
        }
    }

    private int HeatC(SimulatedJoint motor) =>
        FaultyJoint is not { } joint || Joints.ElementAtOrDefault(joint) == motor ? TemperatureC : CoolC;

    private void Obey(byte[] frame)
    {
        if ((byte)frame.Sum(value => value) != 0)
        {
            Violate(LimbViolation.BadChecksum);
            return;
        }

        if (frame is not ([0x50, 0xA2, _] or ([0x50, 0xA2 or 0x12, ..] and { Length: 15 })))
        {
            Violate(LimbViolation.BadPacket);
            return;
        }

        LongestGapUs = _fedAtUs > 0 ? Math.Max(LongestGapUs, (long)(TimeUs - _fedAtUs)) : 0;
        _fedAtUs = TimeUs;
        for (int motor = 0; motor < 6 && frame[1] == 0x12; motor++)
        {
            double goal = BitConverter.ToInt16(frame, 2 + (2 * motor)) / CountsPerDegree;
            CheckGoal(_motors[motor], goal, 1 / CountsPerDegree);
            _goals[motor] = goal;
            _underControl = true;
        }

        Report(frame[1]);
    }

    private void Report(byte header)
    {
        List<byte> reply = [header];
        foreach (SimulatedJoint motor in _motors)
        {
            Add(motor.At * CountsPerDegree);
            Add(motor.Current * CountsPerMa * (motor.Setup.Reversed ? -1 : 1));
        }

        foreach (SimulatedJoint motor in _motors)
        {
            // The mean since the last reply, as a real finger does not move in bursts.
            int index = motor.Setup.Output;
            double speed = motor.Pressing > 0 ? 0 : (motor.At - _reported[index]) * 1e6 / (TimeUs - _reportedAtUs);
            Add(double.DegreesToRadians(Math.Clamp(speed, -DegreesPerSecond, DegreesPerSecond))
                * 4 * (index == Rotator ? 162.45 : 649));
            _reported[index] = motor.At;
        }

        _reportedAtUs = TimeUs;
        reply.Add((byte)_motors.Select((motor, index) => _collided[index] || HeatC(motor) >= LimitedC ? 1 << index : 0).Sum());
        reply.Add((byte)-reply.Sum(value => value));
        Reply([0x7E, .. reply
            .SelectMany(value => value is 0x7E or 0x7D ? [0x7D, (byte)(value ^ 0x20)] : new[] { value }), 0x7E], 200);

        void Add(double counts) => reply.AddRange(BitConverter.GetBytes((short)Math.Round(counts)));
    }
}
