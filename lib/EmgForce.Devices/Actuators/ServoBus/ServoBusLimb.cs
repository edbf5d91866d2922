using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.ServoBus;

/// <summary>
/// Servos on one half-duplex bus, which carries one thing at a time: goals by sync write, a poll of all running
/// servos by sync read, which also feeds any watchdogs, or an errand to one servo.
/// </summary>
internal class ServoBusLimb : Limb
{
    private const int PollUs = 36000;

    /// <summary>The longest return delay that a servo can be set to.</summary>
    private const int ReturnDelayUs = 510;

    /// <summary>Two polls may be lost.</summary>
    private const int UsualWatchdogMs = 100;

    private readonly ISerialLine _line;
    private readonly IClock _clock;
    private readonly int _byteUs;
    private readonly BusServo[] _servos;
    private readonly BusServo[] _running;
    private readonly RequestPacket _packet;
    private readonly RequestPacket _poll;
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
    private BusServo? _errand;

    /// <summary>When all that was written will have left the wire.</summary>
    private long _idleAtUs;

    private const int GraceUs = 4000;

    /// <summary>A running servo is lost at its second miss, or at its first if the loop is too slow for a retry.</summary>
    private const int SilenceUs = 56000;

    private readonly ReplyReader _replies;

    /// <summary>The servo whose reply is next; null while the bus is free.</summary>
    private BusServo? _asked;

    /// <summary>The servo whose reply to an errand has been found, and is the next step's work.</summary>
    private BusServo? _answering;
    private bool _polling;
    private bool _readDue;
    private bool _overdue;
    private int _answered;
    private int _replySize;
    private long _askedAtUs;
    private long _readAtUs;
    private long _overdueAtUs;

    public ServoBusLimb(ServoBusSpec spec, LimbSetup setup, IHardware hardware)
        : this(spec, setup, hardware, goalsPerPacket: 3, UsualWatchdogMs)
    {
    }

    private ServoBusLimb(ServoBusSpec spec, LimbSetup setup, IHardware hardware, int goalsPerPacket, int watchdogMs)
        : base(setup, 1, 1)
    {
        _goalsPerPacket = goalsPerPacket;
        _packet = spec.NewPacket();
        _poll = spec.NewPacket();
        _replies = spec.NewReader();
        _line = hardware.OpenSerial(setup.Uart!);
        _clock = hardware.Clock;
        _byteUs = (10000000 + setup.Uart!.Baud - 1) / setup.Uart.Baud;
        _servos = new BusServo[Joints.Length];
        _running = new BusServo[Joints.Length];
        for (int index = 0; index < _servos.Length; index++)
        {
            Joints[index].Ready = false;
            _servos[index] = spec.NewServo(Joints[index], setup, watchdogMs);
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
        else if (_idleAtUs - nowUs > RequestPacket.MostBytes * _byteUs)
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

        RequestPacket packet = _packet;
        packet.BeginGoals();
        while (index > 0 && goals < _goalsPerPacket)
        {
            index--;
            Joint joint = Joints[index];
            int goal = joint.Goal;
            if (goal != joint.Sent)
            {
                joint.Sent = goal;
                packet.PutGoal(joint.Output, goal + _servos[index].Shift);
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
            _replySize = _replies.ReportSize;
            Request(_poll, _running[0], _runningCount);
        }
    }

    private void Send(RequestPacket packet)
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
        _poll.BeginPoll();
        for (int index = 0; index < _servos.Length; index++)
        {
            BusServo servo = _servos[index];
            int rank = Severity(servo.Health);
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

    // Waiting for replies. The line is not read before they can have arrived, nor written until they have or are overdue.

    private void Request(RequestPacket packet, BusServo first, int replies)
    {
        Send(packet);
        _replies.Expect(_replySize);
        _asked = first;
        _answered = 0;
        _askedAtUs = _idleAtUs;
        _readAtUs = _idleAtUs + (replies * (ReturnDelayUs + ((_replySize + _replies.Overhead) * _byteUs)));
        _overdueAtUs = _readAtUs + GraceUs;
        _readDue = true;
    }

    private bool Collect(long nowUs)
    {
        ReplyReader replies = _replies;
        if (_readDue)
        {
            if (nowUs < _readAtUs)
            {
                return false;
            }

            replies.Count += _line.Read(replies.Bytes, replies.Count, replies.Bytes.Length - replies.Count);
            _readDue = false;
            _overdue = nowUs >= _overdueAtUs;
            return true;
        }

        BusServo servo = _asked!;
        int outcome = replies.Next(servo.Joint.Output, servo.Seed);
        if (outcome == ReplyReader.Found)
        {
            servo.Misses = 0;
            servo.HeardAtUs = _askedAtUs;
            if (replies.DataSize > _replySize)
            {
                replies.Unstuff();
            }

            if (!_polling)
            {
                _answering = servo;
                _reviewDue = true;
                _asked = null;
                return true;
            }

            if (servo.Report(replies))
            {
                _reviewDue = true;
            }

            _polling = ++_answered < _runningCount;
            _asked = _polling ? _running[_answered] : null;
            if (_pollAtUs <= nowUs)
            {
                // Even on a bus that polls fill, goals and errands get their turn.
                _pollAtUs = nowUs + 1000;
            }
        }
        else if (outcome == ReplyReader.Exhausted)
        {
            if (_overdue)
            {
                Miss(servo, nowUs);
            }
            else
            {
                _readDue = true;
                _readAtUs = _overdueAtUs;
            }
        }

        return true;
    }

    private void Miss(BusServo servo, long nowUs)
    {
        bool garbled = _replies.Count >= _runningCount * (_replySize + _replies.Overhead);
        if (servo.Misses > 0 || (_polling && !garbled && nowUs - servo.HeardAtUs >= SilenceUs))
        {
            servo.Lose(nowUs);
            _reviewDue = true;
        }

        if (_polling)
        {
            _pollAtUs = nowUs;
        }

        servo.Misses = 1;
        _polling = false;
        _asked = null;
    }

    /// <summary>For a loop whose frames are buffered: it can afford long steps, but not many, and it may pause for 100 ms.</summary>
    internal sealed class Buffered : ServoBusLimb
    {
        /// <summary>A pause and the gap between two polls.</summary>
        private const int WatchdogMs = 180;

        /// <summary>With each one stuffed, they still fit a packet.</summary>
        private const int GoalsPerPacket = 8;

        /// <summary>Frequent decisions would otherwise bring polls forward, and with them their cost.</summary>
        private const int EverySecondTickUs = 46_000;

        public Buffered(ServoBusSpec spec, LimbSetup setup, IHardware hardware)
            : base(spec, setup, hardware, GoalsPerPacket, WatchdogMs)
        {
            JointsPerStep = Joints.Length;
            _pollUs = EverySecondTickUs;
        }

        /// <summary>Goes on until it has written, after which the time must be read afresh.</summary>
        protected override bool Drive(long nowUs)
        {
            for (long idleAtUs = _idleAtUs; base.Drive(nowUs);)
            {
                if (_idleAtUs != idleAtUs)
                {
                    return _unsent > 0 || nowUs >= _pollAtUs || nowUs >= _errandAtUs;
                }
            }

            return false;
        }
    }
}
