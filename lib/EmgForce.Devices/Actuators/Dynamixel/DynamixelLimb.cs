using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.Dynamixel;

/// <summary>
/// X-series servos on one half-duplex bus, which carries one thing at a time: goals by sync write, a poll of all running
/// servos by sync read, which also feeds their watchdogs, or an errand to one servo.
/// </summary>
internal partial class DynamixelLimb : Limb
{
    private const int PollUs = 36000;

    /// <summary>The longest return delay that a servo can be set to.</summary>
    private const int ReturnDelayUs = 510;

    /// <summary>100 ms: two polls may be lost.</summary>
    private const int UsualWatchdogTicks = 5;

    private readonly ISerialLine _line;
    private readonly IClock _clock;
    private readonly int _byteUs;
    private readonly Servo[] _servos;
    private readonly Servo[] _running;
    private readonly Packet _packet = new();
    private readonly Packet _poll = new();
    private readonly int _goalsPerPacket;
    private int _pollUs = PollUs;
    private int _runningCount;

    /// <summary>The joints, counted from the last, whose goals have yet to be looked at.</summary>
    private int _unsent;
    private bool _goalsFilled;
    private bool _errandFilled;
    private bool _unsealed;
    private bool _reviewDue = true;
    private bool _pollStale;
    private long _pollAtUs;
    private long _errandAtUs;
    private Servo? _errand;

    /// <summary>When all that was written will have left the wire.</summary>
    private long _idleAtUs;

    public DynamixelLimb(LimbSetup setup, IHardware hardware)
        : this(setup, hardware, goalsPerPacket: 3, UsualWatchdogTicks)
    {
    }

    private DynamixelLimb(LimbSetup setup, IHardware hardware, int goalsPerPacket, int watchdogTicks)
        : base(setup, 1, 1)
    {
        _goalsPerPacket = goalsPerPacket;
        _line = hardware.OpenSerial(setup.Uart!);
        _clock = hardware.Clock;
        _byteUs = (10000000 + setup.Uart!.Baud - 1) / setup.Uart.Baud;
        _servos = new Servo[Joints.Length];
        _running = new Servo[Joints.Length];
        for (int index = 0; index < _servos.Length; index++)
        {
            Joints[index].Ready = false;
            _servos[index] = new Servo(Joints[index], setup.GripCurrentMa, watchdogTicks);
        }
    }

    protected override bool Drive(long nowUs)
    {
        if (_asked != null)
        {
            return Collect(nowUs);
        }

        if (_unsealed)
        {
            // A CRC and a bus call together would make too long a step.
            _unsealed = false;
            _packet.Seal();
        }
        else if (_goalsFilled)
        {
            _goalsFilled = false;
            Send(_packet);
        }
        else if (_errandFilled)
        {
            _errandFilled = false;
            Request(_packet, _errand!, 1);
            return false;
        }
        else if (_answering != null)
        {
            _answering.Answer(_replies, _replySize, nowUs);
            _answering = null;
        }
        else if (_reviewDue)
        {
            Review();
        }
        else if (_idleAtUs - nowUs > Packet.MostBytes * _byteUs)
        {
            return false;
        }
        else if (_unsent > 0 || (Changed && nowUs - _pollAtUs < PollUs / 2))
        {
            FillGoals();
        }
        else if (nowUs >= _pollAtUs)
        {
            Poll(nowUs);
            return _asked == null;
        }
        else if (nowUs >= _errandAtUs)
        {
            _replySize = _errand!.Ask(_packet);
            _errandFilled = _unsealed = true;
        }
        else
        {
            return false;
        }

        return true;
    }

    private void FillGoals()
    {
        int index = _unsent, goals = 0;
        if (index == 0)
        {
            index = Joints.Length;
            Changed = false;
        }

        Packet packet = _packet;
        packet.BeginGoals();
        while (index > 0 && goals < _goalsPerPacket)
        {
            Joint joint = Joints[--index];
            if (joint.Goal != joint.Sent)
            {
                packet.PutGoal(joint.Output, joint.Sent = joint.Goal);
                goals++;
            }
        }

        packet.Stuff();
        _unsent = index;
        _goalsFilled = _unsealed = goals > 0;
    }

    private void Poll(long nowUs)
    {
        if (_pollStale)
        {
            _pollStale = false;
            _poll.Seal();
            return;
        }

        _pollAtUs = nowUs + _pollUs;
        if (_runningCount > 0)
        {
            _polling = true;
            _replySize = StatusReader.SeededSize;
            Request(_poll, _running[0], _runningCount);
        }
    }

    private void Send(Packet packet)
    {
        _line.Write(packet.Bytes, 0, packet.Length);
        long nowUs = _clock.NowUs();
        _idleAtUs = (_idleAtUs > nowUs ? _idleAtUs : nowUs) + (packet.Length * _byteUs);
    }

    /// <summary>After a servo's condition has changed: who is polled, whose errand is next, and the worst health.</summary>
    private void Review()
    {
        LimbHealth worst = LimbHealth.Good;
        int worstRank = 0, count = 0;
        long errandAtUs = long.MaxValue;
        _poll.Begin(Packet.Broadcast, Instruction.SyncRead);
        _poll.Put((int)Address.Report | (StatusReader.SeededSize << 16), 4);
        for (int index = 0; index < _servos.Length; index++)
        {
            Servo servo = _servos[index];
            int rank = servo.Health == LimbHealth.Starting ? 3 : 2 * (servo.Health - LimbHealth.Good);
            if (rank > worstRank)
            {
                worstRank = rank;
                worst = servo.Health;
                TroubledJoint = index;
            }

            // In a sync read each servo waits for the one before it, so a missing one must be left out.
            if (servo.Joint.Ready)
            {
                _running[count++] = servo;
                _poll.Bytes[_poll.Length++] = (byte)servo.Joint.Output;
            }

            if (servo.ErrandAtUs < errandAtUs)
            {
                errandAtUs = servo.ErrandAtUs;
                _errand = servo;
            }
        }

        Health = worst;
        _runningCount = count;
        _errandAtUs = errandAtUs;
        _pollStale = true;
        _reviewDue = false;
    }
}
