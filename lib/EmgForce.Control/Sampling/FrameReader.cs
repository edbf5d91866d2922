using EmgForce.Control.Safety;
using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;
using static EmgForce.Control.Sampling.FrameRules;

namespace EmgForce.Control.Sampling;

/// <summary>
/// Polls the front end into a ring. The chip has no counter, so missed frames are found from the clock. A few are
/// bridged; more are a gap; and a chip that is silent, unframed or too fast is started again.
/// </summary>
/// <remarks>
/// <see cref="HopSource.PollAtUs"/> is kept no earlier than the next DRDY, and polls in idle time keep it tight. A pin
/// call costs as much as a read, so a busy loop that has reached that time reads without asking.
/// </remarks>
internal abstract class FrameReader(Ads1299Driver frontEnd, DeviceStatus status) : HopSource
{
    /// <summary>A poll reaches its pin at most this much longer after the clock was read than a read reaches the bus.</summary>
    private const int AskUs = 130;

    /// <summary>After a poll has shown a frame, a busy loop asks again after this, as soon as it is not running late.</summary>
    private const int TrustUs = 24_000;

    private SignalPlan? _plan;
    private InputMode _input;
    private FramePeriod _period = new(1);
    private bool _running;
    private bool _flowing;
    private bool _edgeWanted;
    private int _periodUs;
    private long _longestPeriodUs;
    private long _retryAtUs;
    private long _trustedUntilUs;
    private long _silentAtUs;
    private long _notReadyAtUs;
    private int _earlyFrames;
    private int _debt;

    protected FrameRing Ring = new(1, 1);

    public override int LeadOffMask => _flowing && Ring.HasPrevious ? frontEnd.LeadOffMask(Ring.Frames, Ring.PreviousAt) : 0;

    public override long WakeAtUs =>
        frontEnd.State == FrontEndState.Starting ? frontEnd.WakeAtUs
        : _flowing && _notReadyAtUs < PollAtUs + (_periodUs / 2) ? PollAtUs + (_periodUs / 2)
        : long.MaxValue;

    protected Ads1299Driver FrontEnd => frontEnd;

    public override void Start(SignalPlan plan, InputMode input)
    {
        _plan = plan;
        _input = input;
        _periodUs = 1_000_000 / plan.RateHz;
        _period = new FramePeriod(_periodUs);
        Ring.Skip(0);
        Ring = new FrameRing(plan.HopSamples, Ads1299Driver.MostFrameBytes(plan.Channels)) { FirstSample = Ring.FirstSample };
        PollAtUs = WaitingHops = 0;
        StartChip();
    }

    public override bool Poll(long nowUs, bool idle)
    {
        long dueByUs = PollAtUs;
        if ((idle || nowUs >= _trustedUntilUs) && (dueByUs = AskPin(nowUs, dueByUs, idle)) < 0)
        {
            return false;
        }

        if (nowUs >= (PollAtUs = dueByUs + _longestPeriodUs))
        {
            AccountForMissed(nowUs, dueByUs);
        }

        FrameRing ring = Ring;
        if (!frontEnd.ReadFrame(ring.Frames, ring.WriteAt))
        {
            Misframed();
        }
        else if ((ring.WriteAt += ring.FrameBytes) == ring.HopEnd)
        {
            CloseHop();
        }

        return true;
    }

    /// <summary>Returns the tightened bound on the DRDY of a frame that is waiting, or -1.</summary>
    private long AskPin(long nowUs, long dueByUs, bool idle)
    {
        if (!_running)
        {
            BringUp(nowUs);
            return -1;
        }

        if (!idle && _trustedUntilUs != 0 && nowUs < _silentAtUs && 3 * (nowUs - dueByUs) > _periodUs)
        {
            return dueByUs;
        }

        if (!frontEnd.IsFrameReady())
        {
            _notReadyAtUs = nowUs;
            _trustedUntilUs = nowUs < dueByUs ? _trustedUntilUs : 0;
            if (nowUs > _silentAtUs)
            {
                Restart();
            }

            return -1;
        }

        _silentAtUs = nowUs + SilenceUs;
        _trustedUntilUs = _period.IsMeasured ? nowUs + TrustUs : 0;
        if (_flowing && nowUs + AskUs <= dueByUs && 3 * (dueByUs - nowUs) <= _periodUs && !_edgeWanted)
        {
            return nowUs + AskUs;
        }

        return Reconsider(nowUs, dueByUs);
    }

    /// <summary>For a frame that is the first, or early, or late, or wanted for measuring the period.</summary>
    private long Reconsider(long nowUs, long dueByUs)
    {
        if (!_flowing)
        {
            // Across a restart the index keeps pace with time.
            Ring.Skip(dueByUs == 0 ? 0 : (int)((nowUs - dueByUs) / _periodUs));
            _flowing = _edgeWanted = true;
            dueByUs = nowUs + AskUs;
        }
        else if (3 * (dueByUs - nowUs) > _periodUs)
        {
            if (++_earlyFrames > MostEarlyFrames)
            {
                Restart();
                return -1;
            }

            // A glitch on DRDY must not shorten the period. Frames would then be read twice, and so keep it short.
            if (3 * (dueByUs - nowUs) > 2 * _periodUs)
            {
                _period.Interrupt();
            }
        }
        else if (_notReadyAtUs > dueByUs)
        {
            // The pin was high past the bound: by whole periods if frames went missing, or else the bound was wrong.
            long missed = (_notReadyAtUs - dueByUs + (_periodUs / 2)) / _periodUs;
            if (missed > 0)
            {
                return nowUs - (missed * _longestPeriodUs);
            }

            dueByUs = _notReadyAtUs + FramePeriod.EdgeUs;
        }

        if (_edgeWanted && nowUs - _notReadyAtUs < FramePeriod.EdgeUs)
        {
            status.LostFrames += _period.NoteEdge(nowUs, Ring.NextSample);
            _longestPeriodUs = _period.LongestUs;
            _edgeWanted = !_period.IsMeasured;
        }

        return nowUs + AskUs < dueByUs ? nowUs + AskUs : dueByUs;
    }

    private void BringUp(long nowUs)
    {
        if (frontEnd.State != FrontEndState.Failed)
        {
            frontEnd.Step();
            _running = frontEnd.State == FrontEndState.Running;
            if (_running && Ring.FrameBytes != frontEnd.FrameBytes)
            {
                Ring.Resize(frontEnd.FrameBytes);
                WaitingHops = 0;
            }

            _silentAtUs = nowUs + SilenceUs;
            _retryAtUs = nowUs + RetryUs;
            Trouble = frontEnd.State == FrontEndState.Failed ? Fault.FrontEnd : Trouble;
        }
        else if (nowUs >= _retryAtUs)
        {
            Restart();
        }
    }

    private void AccountForMissed(long nowUs, long dueByUs)
    {
        int missed = (int)((nowUs - dueByUs) / _longestPeriodUs);
        if (Bridge(missed))
        {
            status.LostFrames += missed;
            PollAtUs += missed * _longestPeriodUs;
            return;
        }

        // The new bound is half a period late on average, which rounding makes up for.
        missed = (int)((nowUs - dueByUs + (_periodUs / 2)) / _periodUs);
        status.LostFrames += missed;
        Ring.Skip(missed);
        Trouble = Trouble == Fault.None ? Fault.FramesLost : Trouble;
        PollAtUs = nowUs + _longestPeriodUs;
        _trustedUntilUs = _debt = 0;
        _period.Interrupt();
    }

    private void Misframed()
    {
        status.MisframedFrames++;
        if (!Bridge(1))
        {
            Ring.Skip(1);
            Restart();
        }
    }

    private bool Bridge(int frames)
    {
        if (frames > (MostDebt - _debt) / BridgeCost || !Ring.HasPrevious)
        {
            return false;
        }

        _debt += frames * BridgeCost;
        for (; frames > 0; frames--)
        {
            Ring.Repeat(frontEnd.SampleOffset(0) - 3);
            if ((Ring.WriteAt += Ring.FrameBytes) == Ring.HopEnd)
            {
                CloseHop();
            }
        }

        return true;
    }

    private void CloseHop()
    {
        int hopSamples = _plan!.HopSamples;
        _debt = _debt > hopSamples ? _debt - hopSamples : 0;
        _earlyFrames = 0;
        _edgeWanted = true;
        if (WaitingHops == FrameRing.Hops - 1)
        {
            Ring.Skip(0);
            status.LostFrames += hopSamples;
            Trouble = Fault.FramesLost;
            return;
        }

        Trouble = Ring.IsAfterGap ? Trouble : Fault.None;
        Ring.CloseHop();
        WaitingHops++;
    }

    private void Restart()
    {
        Trouble = Fault.FrontEnd;
        status.FrontEndRestarts++;
        StartChip();
    }

    private void StartChip()
    {
        _running = _flowing = false;
        _debt = _earlyFrames = 0;
        _trustedUntilUs = 0;
        _longestPeriodUs = _period.LongestUs;
        _period.Interrupt();
        frontEnd.Start(_plan!.RateHz, _plan.Channels, _input);
    }
}
