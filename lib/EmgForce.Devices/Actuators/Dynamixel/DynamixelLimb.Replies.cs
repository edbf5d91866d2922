namespace EmgForce.Devices.Actuators.Dynamixel;

// Waiting for replies. The line is not read before they can have arrived, nor written until they have or are overdue.
internal partial class DynamixelLimb
{
    private const int GraceUs = 4000;

    /// <summary>A running servo is lost at its second miss, or at its first if the loop is too slow for a retry.</summary>
    private const int SilenceUs = 56000;

    private readonly StatusReader _replies = new();

    /// <summary>The servo whose reply is next; null while the bus is free.</summary>
    private Servo? _asked;

    /// <summary>The servo whose reply to an errand has been found, and is the next step's work.</summary>
    private Servo? _answering;
    private bool _polling;
    private bool _readDue;
    private bool _overdue;
    private int _answered;
    private int _replySize;
    private long _askedAtUs;
    private long _readAtUs;
    private long _overdueAtUs;

    private void Request(Packet packet, Servo first, int replies)
    {
        Send(packet);
        _replies.Clear();
        _asked = first;
        _answered = 0;
        _askedAtUs = _idleAtUs;
        _readAtUs = _idleAtUs + (replies * (ReturnDelayUs + ((_replySize + StatusReader.Overhead) * _byteUs)));
        _overdueAtUs = _readAtUs + GraceUs;
        _readDue = true;
    }

    private bool Collect(long nowUs)
    {
        StatusReader replies = _replies;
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

        Servo servo = _asked!;
        int outcome = replies.Next(servo.Joint.Output, servo.Seed);
        if (outcome == StatusReader.Found)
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
        else if (outcome == StatusReader.Exhausted)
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

    private void Miss(Servo servo, long nowUs)
    {
        bool garbled = _replies.Count >= _runningCount * (_replySize + StatusReader.Overhead);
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
}
