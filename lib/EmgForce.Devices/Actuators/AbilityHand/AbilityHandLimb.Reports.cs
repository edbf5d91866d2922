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

    /// <summary>The hand only says that a motor is limited. One that stays so despite the cut counts as overheated.</summary>
    private const int OverheatedAfterUs = 10000000;
    private const int ReportsPerStep = 3;

    private readonly int _gripCurrent;
    private readonly int[] _positions = new int[HandFrames.Motors];
    private int _applied;
    private long _coolAtUs;

    /// <summary>Takes part of the reply. True once it is used up.</summary>
    private bool Apply(long nowUs)
    {
        byte[] reply = _frames.Received;
        int limited = reply[HandFrames.StatusAt] & 0x3F;
        int most = limited == 0 ? _gripCurrent : (_gripCurrent > 0 ? _gripCurrent : DefaultCurrent) * WarmPercent / 100;
        int index = _applied, end = index + ReportsPerStep < Joints.Length ? index + ReportsPerStep : Joints.Length;
        if (index == end)
        {
            TakeOver(nowUs);
            Judge(limited, nowUs);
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
                joint.Resume(position, current >= PressingCurrent ? joint.Sent : Joint.Unknown);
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

        if (end < Joints.Length || !_known)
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
    private void TakeOver(long nowUs)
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

        _coolAtUs = nowUs;
        _known = Changed = true;
    }

    private void Judge(int limited, long nowUs)
    {
        if (limited == 0)
        {
            _coolAtUs = nowUs;
            Health = LimbHealth.Good;
            return;
        }

        Health = nowUs - _coolAtUs < OverheatedAfterUs ? LimbHealth.Warm : LimbHealth.Overheated;
        for (int index = Joints.Length - 1; index >= 0; index--)
        {
            if (((limited >> Joints[index].Output) & 1) != 0)
            {
                TroubledJoint = index;
            }
        }
    }
}
