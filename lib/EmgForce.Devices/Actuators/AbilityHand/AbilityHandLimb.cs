using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.AbilityHand;

/// <summary>
/// A PSYONIC Ability Hand under position control. Frames never stop, since 300 ms without one hands it back to its own
/// inputs. While its position is in doubt they only read.
/// </summary>
internal sealed class AbilityHandLimb : Limb
{
    private const int FullScale = 32767, FullScaleDegrees = 150;
    private const int PollUs = 36000, TurnaroundUs = 1000, GraceUs = 4000;

    /// <summary>The hand is lost at its second miss, or at its first if the loop is too slow for a retry.</summary>
    private const int SilenceUs = 56000;

    /// <summary>After a pause this long the hand may have timed out and moved.</summary>
    private const int PauseUs = 250000;

    private readonly ISerialLine _line;
    private readonly int _byteUs;
    private readonly HandFrames _frames = new();
    private readonly int[] _goals = new int[HandFrames.Motors];
    private Phase _phase;
    private bool _known;
    private bool _missed;
    private bool _overdue;
    private long _sentAtUs;
    private long _heardAtUs;
    private long _dueAtUs;
    private long _overdueAtUs;

    private const int CountsPerAmp = 621;
    private const int Degree = FullScale / FullScaleDegrees;

    /// <summary>A finger that draws 50 mA is pressing on something.</summary>
    private const int PressingCurrent = CountsPerAmp / 20;

    /// <summary>What is cut back from when the board sets no limit.</summary>
    private const int DefaultCurrent = CountsPerAmp / 2;
    private const int WarmPercent = 60;

    /// <summary>The hand reports no temperature. A motor that heat keeps limited despite the cut counts as overheated.</summary>
    private const int OverheatedAfterUs = 10000000;
    private const int ReportsPerStep = 3;
    private const int Rotator = 5;

    /// <summary>The high byte of a finger's rotor speed at about 20° a second.</summary>
    private const int Turning = 3;

    private readonly int _gripCurrent;
    private readonly int[] _positions = new int[HandFrames.Motors];

    /// <summary>Per motor, the way that it was pushing when its limit bit rose, or 0.</summary>
    private readonly int[] _collisions = new int[HandFrames.Motors];
    private int _limited;
    private bool _hot;

    /// <summary>A limit bit has just risen and may yet prove to be heat, so the next report is asked for at once.</summary>
    private bool _undecided;
    private int _applied;
    private long _coolAtUs;

    public AbilityHandLimb(LimbSetup setup, IHardware hardware)
        : base(setup, FullScale, FullScaleDegrees)
    {
        _line = hardware.OpenSerial(setup.Uart!);
        _byteUs = (10000000 + setup.Uart!.Baud - 1) / setup.Uart.Baud;
        _gripCurrent = setup.GripCurrentMa * CountsPerAmp / 1000;
        Forget(LimbHealth.Starting);
    }

    private enum Phase
    {
        Idle, Waiting, Decoding, Applying,
    }

    protected override bool Drive(long nowUs)
    {
        if (_phase == Phase.Idle)
        {
            if (!Changed && nowUs < _dueAtUs)
            {
                return false;
            }

            Send(nowUs);
            return _phase == Phase.Idle;
        }
        else if (_phase == Phase.Waiting)
        {
            if (nowUs < _dueAtUs)
            {
                return false;
            }

            Receive(nowUs);
        }
        else if (_phase == Phase.Decoding)
        {
            Decode(nowUs);
        }
        else if (Apply(nowUs))
        {
            _heardAtUs = _sentAtUs;
            Rest(_undecided ? nowUs : _sentAtUs + PollUs);
        }

        return true;
    }

    private void Send(long nowUs)
    {
        HandFrames frames = _frames;
        if (_known && nowUs - _sentAtUs >= PauseUs)
        {
            Forget(LimbHealth.Starting);
            return;
        }

        if (Changed && _known)
        {
            foreach (Joint joint in Joints)
            {
                int goal = joint.Goal;
                joint.Sent = goal;
                _goals[joint.Output] = goal;
            }

            // The frame leaves with the next step, which keeps both short.
            frames.Build(_goals);
            Changed = false;
            _dueAtUs = nowUs;
            return;
        }

        Changed = false;
        _line.Write(frames.Command, 0, frames.CommandLength);
        frames.Clear();
        _sentAtUs = nowUs;
        _dueAtUs = nowUs + TurnaroundUs + ((frames.CommandLength + HandFrames.ReplyBytes + 4) * _byteUs);
        _overdueAtUs = _dueAtUs + GraceUs;
        _phase = Phase.Waiting;
    }

    private void Receive(long nowUs)
    {
        HandFrames frames = _frames;
        frames.ReceivedCount += _line.Read(frames.Received, frames.ReceivedCount, frames.Received.Length - frames.ReceivedCount);
        _overdue = nowUs >= _overdueAtUs;
        _phase = Phase.Decoding;

        // Decoding is the dearest job here, so while frames follow the decisions it is done no oftener than a poll.
        if (_known && _sentAtUs - _heardAtUs < PollUs && frames.ReceivedCount >= HandFrames.ReplyBytes + 2 && !_undecided)
        {
            Rest(_heardAtUs + PollUs);
        }
    }

    private void Decode(long nowUs)
    {
        int outcome = _frames.Next();
        if (outcome == HandFrames.Found)
        {
            _missed = false;
            _applied = 0;
            _phase = Phase.Applying;
        }
        else if (outcome == HandFrames.Exhausted && !_overdue)
        {
            _dueAtUs = _overdueAtUs;
            _phase = Phase.Waiting;
        }
        else if (outcome == HandFrames.Exhausted)
        {
            bool garbled = _frames.ReceivedCount > HandFrames.ReplyBytes;
            if (_missed || (_known && !garbled && nowUs - _heardAtUs >= SilenceUs))
            {
                Forget(LimbHealth.Silent);
            }

            _missed = true;
            Rest(Health == LimbHealth.Silent ? _sentAtUs + PollUs : nowUs);
        }
    }

    private void Rest(long untilUs)
    {
        _phase = Phase.Idle;
        _dueAtUs = untilUs;
    }

    private void Forget(LimbHealth health)
    {
        foreach (Joint joint in Joints)
        {
            joint.Ready = false;
            joint.Freeze();
        }

        _known = false;
        _frames.Build(null);
        Health = health;
        TroubledJoint = 0;
    }

    // What a reply changes. The hand takes no current limit with a position, so the limit is kept here, through the goal.

    /// <summary>Takes part of the reply. True once it is used up.</summary>
    private bool Apply(long nowUs)
    {
        byte[] reply = _frames.Received;
        int limited = reply[HandFrames.StatusAt] & 0x3F;
        int most = !_hot ? _gripCurrent : (_gripCurrent > 0 ? _gripCurrent : DefaultCurrent) * WarmPercent / 100;
        int index = _applied, end = index + ReportsPerStep < Joints.Length ? index + ReportsPerStep : Joints.Length;
        if (index == end)
        {
            Judge(limited, nowUs);
            if (!_known)
            {
                TakeOver();
            }

            return true;
        }

        _applied = end;
        for (; index < end; index++)
        {
            Joint joint = Joints[index];
            int motor = joint.Output, at = 1 + (4 * motor);
            int position = ((reply[at] << 16) | (reply[at + 1] << 24)) >> 16;
            int current = ((reply[at + 2] << 16) | (reply[at + 3] << 24)) >> 16;
            current = current < 0 ? -current : current;
            if (!_known)
            {
                bool pressing = current >= PressingCurrent || ((limited >> motor) & 1) != 0;
                joint.Resume(position, pressing ? joint.Sent : Joint.Unknown);
            }
            else
            {
                joint.Observe(position);
                if (most > 0 && 8 * current >= 7 * most && joint.Grips)
                {
                    Limit(joint, position, current, most);
                }
            }

            _positions[motor] = position;
        }

        if (end < Joints.Length || !_known || limited != 0)
        {
            return false;
        }

        Judge(limited, nowUs);
        return true;
    }

    /// <summary>Closes no further, and eases off a finger that is blocked: its current follows its position error.</summary>
    private void Limit(Joint joint, int position, int current, int most)
    {
        int moved = position - _positions[joint.Output], error = joint.Sent - position;
        if (current > most && error * joint.Sign > 0 && moved < Degree && moved > -Degree)
        {
            int eased = position + (int)((long)error * most * 15 / (16 * current));
            if ((joint.Goal - eased) * joint.Sign > 0)
            {
                joint.Place(eased);
                Changed = true;
            }
        }

        joint.Block();
    }

    /// <summary>Starts position control, with the motors that no DoF drives staying where they are.</summary>
    private void TakeOver()
    {
        byte[] reply = _frames.Received;
        for (int motor = 0; motor < HandFrames.Motors; motor++)
        {
            _goals[motor] = ((reply[1 + (4 * motor)] << 16) | (reply[2 + (4 * motor)] << 24)) >> 16;
        }

        foreach (Joint joint in Joints)
        {
            joint.Ready = true;
        }

        _known = Changed = true;
    }

    /// <summary>
    /// A limit bit stands for heat or for a collision, which any firm grip is. It is heat if the finger was not pushing,
    /// is still turning, or has since been sent the other way, or if it is the rotator's, which never collides.
    /// </summary>
    private void Judge(int limited, long nowUs)
    {
        bool hot = ((limited >> Rotator) & 1) != 0;
        for (int index = Joints.Length - 1; limited != 0 && index >= 0; index--)
        {
            Joint joint = Joints[index];
            int motor = joint.Output;
            if (((limited >> motor) & 1) == 0)
            {
                continue;
            }

            int error = joint.Sent - _positions[motor], push = error > Degree ? 1 : error < -Degree ? -1 : 0;
            if (((_limited >> motor) & 1) == 0)
            {
                _collisions[motor] = _known ? push : joint.Sign;
            }

            if (motor == Rotator || _collisions[motor] == 0 || push == -_collisions[motor])
            {
                _collisions[motor] = 0;
            }

            int speed = (_frames.Received[HandFrames.SpeedsAt + (2 * motor) + 1] << 24) >> 24;
            if (_collisions[motor] == 0 || speed >= Turning || speed < -Turning)
            {
                // Once known for heat, the bit stays so until it falls.
                _collisions[motor] = 0;
                TroubledJoint = index;
                hot = true;
            }
        }

        if (!hot || !_known)
        {
            _coolAtUs = nowUs;
        }

        _undecided = !hot && (limited & ~_limited) != 0;
        _limited = limited;
        _hot = hot;
        Health = !hot ? LimbHealth.Good : nowUs - _coolAtUs < OverheatedAfterUs ? LimbHealth.Warm : LimbHealth.Overheated;
    }
}
