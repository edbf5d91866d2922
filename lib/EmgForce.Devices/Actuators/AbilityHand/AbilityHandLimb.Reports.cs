namespace EmgForce.Devices.Actuators.AbilityHand;

// What a reply changes. The hand takes no current limit with a position, so the limit is kept here, through the goal.
internal sealed partial class AbilityHandLimb
{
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
    private int _applied;
    private long _coolAtUs;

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

        for (_applied = end; index < end; index++)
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
        for (int index = limited == 0 ? 0 : Joints.Length; --index >= 0;)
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

        _limited = limited;
        _hot = hot;
        Health = !hot ? LimbHealth.Good : nowUs - _coolAtUs < OverheatedAfterUs ? LimbHealth.Warm : LimbHealth.Overheated;
    }
}
