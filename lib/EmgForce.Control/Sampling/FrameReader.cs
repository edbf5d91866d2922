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
/// call costs as much as a read, so a busy loop that has reached that time reads without asking. Only a pin seen
/// high shows that this time has not crept late, which would lose frames unnoticed; see <see cref="CatchUp"/>.
/// </remarks>
internal abstract class FrameReader(Ads1299Driver frontEnd, DeviceStatus status) : HopSource
{
    /// <summary>A poll reaches its pin at most this much longer after the clock was read than a read reaches the bus.</summary>
    private const int AskUs = 130;

    /// <summary>After a poll has shown a frame, a busy loop asks again after this, as soon as it is not running late.</summary>
    private const int TrustUs = 24_000;

    /// <summary>A loop that keeps up is never later than this for a frame.</summary>
    private const int LongestSliceUs = 3000;

    private SignalPlan? _plan;
    private InputMode _input;
    private FramePeriod _period = new(1);
    private bool _running;
    private bool _flowing;
    private bool _edgeWanted;
    private int _periodUs;

    /// <summary>What each frame adds to <see cref="HopSource.PollAtUs"/>.</summary>
    private long _paceUs;
    private long _lateUs;
    private bool _mayTrust;
    private bool _catchingUp;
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

    protected SignalPlan Plan => _plan!;

    public override void Start(SignalPlan plan, InputMode input)
    {
        _plan = plan;
        _input = input;
        _periodUs = 1_000_000 / plan.RateHz;
        _lateUs = _periodUs > LongestSliceUs ? LongestSliceUs : _periodUs * 103 / 100;
        _period = new FramePeriod(_periodUs);
        Ring.Skip(0);
        Ring = new FrameRing(plan.HopSamples, Ads1299Driver.MostFrameBytes(plan.Channels)) { FirstSample = Ring.FirstSample };
        PollAtUs = WaitingHops = 0;
        StartChip();
    }

    public override bool Poll(long nowUs, bool idle)
    {
        long dueByUs = PollAtUs;
        if (idle || nowUs >= _trustedUntilUs)
        {
            dueByUs = AskPin(nowUs, dueByUs, idle);
            if (dueByUs < 0)
            {
                return false;
            }
        }

        PollAtUs = dueByUs + _paceUs;
        if (nowUs >= dueByUs + _lateUs)
        {
            AccountForMissed(nowUs, dueByUs);

            // So late a read may already get the next frame. Asking the pin shows that, where a second read would repeat it.
            CatchUp();
        }

        FrameRing ring = Ring;
        if (!frontEnd.ReadFrame(ring.Frames, ring.WriteAt))
        {
            Misframed();
            return true;
        }

        int writeAt = ring.WriteAt + ring.FrameBytes;
        ring.WriteAt = writeAt;
        if (writeAt == ring.HopEnd)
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
        _trustedUntilUs = _mayTrust ? nowUs + TrustUs : 0;
        if (_flowing && nowUs + AskUs <= dueByUs && 3 * (dueByUs - nowUs) <= _periodUs && !_edgeWanted)
        {
            return nowUs + AskUs;
        }

        return Resynchronise(nowUs, dueByUs, idle);
    }

    /// <summary>For a frame that is the first, or early, or late, or wanted for measuring the period.</summary>
    private long Resynchronise(long nowUs, long dueByUs, bool idle)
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
            _earlyFrames++;
            if (_earlyFrames > MostEarlyFrames)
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

            // After long slices the pin was last seen well before its edge, which is then taken to lie halfway to now.
            if (missed > 0 || _notReadyAtUs + nowUs - (2 * dueByUs) > (_catchingUp ? _periodUs : _periodUs / 2))
            {
                return nowUs - ((missed > 0 ? missed : 1) * _paceUs);
            }

            dueByUs = _notReadyAtUs + FramePeriod.EdgeUs;
        }

        long sinceHighUs = nowUs - _notReadyAtUs;
        if (!idle && sinceHighUs > _period.HoldoverUs)
        {
            CatchUp();
        }
        else if (_catchingUp && (idle || sinceHighUs < FramePeriod.EdgeUs))
        {
            FollowMeasurement();
            dueByUs = nowUs + AskUs;
        }

        if (_edgeWanted && sinceHighUs < FramePeriod.EdgeUs)
        {
            int unnoticed = _period.NoteEdge(nowUs, Ring.NextSample);
            FollowMeasurement();
            _edgeWanted = !_mayTrust;
            if (unnoticed > 0)
            {
                return nowUs - (unnoticed * _paceUs);
            }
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
            Trouble = frontEnd.State == FrontEndState.Failed ? Fault.FrontEnd : Trouble;
        }
        else if (nowUs >= _silentAtUs - SilenceUs + RetryUs)
        {
            Restart();
        }
    }

    private void AccountForMissed(long nowUs, long dueByUs)
    {
        int missed = (int)((nowUs - dueByUs) / _paceUs);
        if (_catchingUp && missed > 0)
        {
            // This count may be too high, and must not shorten the measured period.
            _period.Interrupt();
        }

        if (missed == 0 || Bridge(missed))
        {
            status.LostFrames += missed;
            PollAtUs += missed * _paceUs;
            return;
        }

        // The new bound is half a period late on average, which rounding makes up for.
        missed = (int)((nowUs - dueByUs + (_periodUs / 2)) / _periodUs);
        status.LostFrames += missed;
        Ring.Skip(missed);
        Trouble = Trouble == Fault.None ? Fault.FramesLost : Trouble;
        PollAtUs = nowUs + _paceUs;
        _debt = 0;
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
            Ring.WriteAt += Ring.FrameBytes;
            if (Ring.WriteAt == Ring.HopEnd)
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

    /// <summary>
    /// A loop that is never idle finds every frame waiting, however late it comes. So once the bound may have crept far, it asks
    /// the pin at a pace faster than any chip's until it sees an edge. If it never does, it counts too many frames as lost.
    /// </summary>
    private void CatchUp()
    {
        // With a shorter period, a pin call for every frame would itself overload a loop that was keeping up.
        if (_periodUs < LongestSliceUs)
        {
            return;
        }

        _paceUs = _period.ShortestUs;
        _catchingUp = true;
        _edgeWanted = true;
        _mayTrust = false;
        _trustedUntilUs = 0;
    }

    private void FollowMeasurement()
    {
        _paceUs = _period.LongestUs;
        _catchingUp = false;
        _mayTrust = _period.IsMeasured;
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
        FollowMeasurement();
        _period.Interrupt();
        frontEnd.Start(_plan!.RateHz, _plan.Channels, _input);
    }
}
