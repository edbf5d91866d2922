using EmgForce.Control.Safety;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Dsp;

namespace EmgForce.Control;

/// <summary>
/// Polls the front end into a ring. The chip has no counter, so missed frames are found from the clock. A few are
/// bridged; more are a gap; and a chip that is silent, unframed or too fast is started again.
/// </summary>
internal abstract class FrameReader(Ads1299Driver frontEnd, IClock clock, DeviceStatus status) : HopSource
{
    private const int SilenceUs = 40_000;
    private const int RetryUs = 500_000;

    /// <summary>Each bridged frame adds its cost to a debt, and each good one pays off 1. So 3 at once, or 2 %, pass.</summary>
    private const int BridgeCost = 50;
    private const int MostDebt = 4 * BridgeCost - 1;

    /// <summary>A pin call costs as much as a read, so once the period is known, this many frames are taken on trust.</summary>
    private const int TrustedFrames = 8;

    /// <summary>The period is measured over the first hop, while the loop has nothing else to do, and then over this.</summary>
    private const int MeasureUs = 400_000;
    private const int PollJitterUs = 600;

    /// <summary>So many frames in one hop, each far earlier than it can be, mean that DRDY is stuck low.</summary>
    private const int MostEarlyFrames = 3;

    private SignalPlan? _plan;
    private InputMode _input;
    private bool _running;
    private bool _flowing;
    private long _retryAtUs;
    private int _periodUs;

    /// <summary>The chip's period or a little more: measured, or else the slowest that its oscillator allows.</summary>
    private int _longestPeriodUs;

    /// <summary>No earlier than the next DRDY, so that no frame is read twice or wrongly taken for missed.</summary>
    private long _dueByUs;
    private long _silentAtUs;
    private long _measuredFromUs;
    private int _measuredFrames;
    private int _trust;
    private int _fullTrust;
    private int _earlyUs;
    private int _earlyFrames;
    private int _debt;

    protected FrameRing Ring = new(1, 1);

    public override int LeadOffMask => _flowing && Ring.HasPrevious ? frontEnd.LeadOffMask(Ring.Frames, Ring.PreviousAt) : 0;

    protected Ads1299Driver FrontEnd => frontEnd;

    /// <summary>The chip's oscillator may be 2.5 % slow.</summary>
    private int SlowestPeriodUs => _periodUs * 103 / 100;

    public override void Start(SignalPlan plan, InputMode input)
    {
        _plan = plan;
        _input = input;
        _periodUs = 1_000_000 / plan.RateHz;
        _earlyUs = _periodUs / 3;
        Ring.Skip(0);
        Ring = new FrameRing(plan.HopSamples, Ads1299Driver.MostFrameBytes(plan.Channels)) { FirstSample = Ring.FirstSample };
        _dueByUs = WaitingHops = 0;
        StartChip();
    }

    public override void Poll(long nowUs)
    {
        long dueByUs = _dueByUs;
        if ((nowUs < dueByUs || --_trust < 0) && (dueByUs = AskPin(nowUs, dueByUs)) < 0)
        {
            return;
        }

        if (nowUs - dueByUs >= _longestPeriodUs)
        {
            dueByUs = AccountForMissed(nowUs, dueByUs);
        }

        status.Load.FrameStepUs = nowUs;
        _dueByUs = dueByUs += _longestPeriodUs;

        // As trust runs out the pin is asked early, when there is time for it, which also keeps the bound tight.
        PollAtUs = _trust > TrustedFrames / 2 ? dueByUs : dueByUs - _earlyUs;
        FrameRing ring = Ring;
        if (!frontEnd.ReadFrame(ring.Frames, ring.WriteAt))
        {
            Misframed();
        }
        else if ((ring.WriteAt += ring.FrameBytes) == ring.HopEnd)
        {
            CloseHop();
        }
    }

    /// <summary>Returns the tightened bound on the DRDY of a frame that is waiting, or -1.</summary>
    private long AskPin(long nowUs, long dueByUs)
    {
        _trust = nowUs < dueByUs ? _trust : 0;
        if (!_running)
        {
            BringUp(nowUs);
            return -1;
        }

        if (!frontEnd.IsFrameReady())
        {
            PollAtUs = nowUs < dueByUs && _trust > 0 ? dueByUs : 0;
            if (nowUs > _silentAtUs)
            {
                Restart();
            }
            else if (nowUs > dueByUs)
            {
                // Either a frame is missing, or the period was measured too short.
                _longestPeriodUs = _longestPeriodUs < SlowestPeriodUs ? _longestPeriodUs + 1 : _longestPeriodUs;
            }

            return -1;
        }

        nowUs = clock.NowUs();
        _silentAtUs = nowUs + SilenceUs;
        _trust = _fullTrust;
        if (!_flowing)
        {
            // Across a restart the index keeps pace with time.
            Ring.Skip(dueByUs == 0 ? 0 : (int)((nowUs - dueByUs) / _periodUs));
            _flowing = true;
            _measuredFromUs = nowUs;
            _measuredFrames = 0;
            return nowUs;
        }

        if (3 * (dueByUs - nowUs) > _periodUs && ++_earlyFrames > MostEarlyFrames)
        {
            Restart();
            return -1;
        }

        return nowUs < dueByUs ? nowUs : dueByUs;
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

    /// <summary>Returns the new bound on the waiting frame's DRDY.</summary>
    private long AccountForMissed(long nowUs, long dueByUs)
    {
        int missed = (int)((nowUs - dueByUs) / _longestPeriodUs);
        status.LostFrames += missed;
        _measuredFromUs = 0;
        if (Bridge(missed))
        {
            return dueByUs + ((long)missed * _longestPeriodUs);
        }

        Ring.Skip((int)((nowUs - dueByUs) / _periodUs));
        Trouble = Trouble == Fault.None ? Fault.FramesLost : Trouble;
        return nowUs;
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
                _measuredFromUs = 0;
            }
        }

        return true;
    }

    private void CloseHop()
    {
        int hopSamples = _plan!.HopSamples;
        _debt = _debt > hopSamples ? _debt - hopSamples : 0;
        _earlyFrames = 0;
        _measuredFrames += hopSamples;
        if (_dueByUs - _measuredFromUs >= MeasureUs || _fullTrust == 0)
        {
            MeasurePeriod();
        }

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

    private void MeasurePeriod()
    {
        long spanUs = _dueByUs - _measuredFromUs;
        if (_measuredFromUs != 0 && 100 * spanUs > 96L * _periodUs * _measuredFrames)
        {
            long periodUs = ((spanUs + PollJitterUs) / _measuredFrames) + 1;
            _longestPeriodUs = periodUs < SlowestPeriodUs ? (int)periodUs : SlowestPeriodUs;
            _fullTrust = TrustedFrames;
        }

        _measuredFromUs = _dueByUs;
        _measuredFrames = 0;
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
        _longestPeriodUs = SlowestPeriodUs;
        _trust = _fullTrust = 0;
        PollAtUs = 0;
        frontEnd.Start(_plan!.RateHz, _plan.Channels, _input);
    }
}
