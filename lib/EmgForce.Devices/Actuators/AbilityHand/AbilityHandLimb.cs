using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Actuators.AbilityHand;

/// <summary>
/// A PSYONIC Ability Hand under position control. Frames never stop, since 300 ms without one hands it back to its own
/// inputs. While its position is in doubt they only read.
/// </summary>
internal sealed partial class AbilityHandLimb : Limb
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
            Rest(_sentAtUs + PollUs);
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
                _goals[joint.Output] = joint.Sent = joint.Goal;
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
        if (_known && _sentAtUs - _heardAtUs < PollUs && frames.ReceivedCount >= HandFrames.ReplyBytes + 2)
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
}
