using EmgForce.Control.Safety;
using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;

namespace EmgForce.Control;

/// <summary>
/// Polls the front end into a ring. The chip has no counter, so missed frames are found from the clock. A few are
/// bridged; more are a gap; and a chip that is silent, unframed or too fast is started again.
/// </summary>
internal sealed class FrameReader(Ads1299Driver frontEnd, DeviceStatus status)
{
    private const int SilenceUs = 40_000;
    private const int RetryUs = 500_000;

    /// <summary>Each bridged frame adds its cost to a debt, and each good one pays off 1. So 3 at once, or 2 %, pass.</summary>
    private const int BridgeCost = 50;
    private const int MostDebt = 4 * BridgeCost - 1;

    private SignalPlan? _plan;
    private InputMode _input;
    private bool _running;
    private bool _flowing;
    private long _retryAtUs;
    private int _periodUs;
    private int _longestPeriodUs;

    /// <summary>No earlier than the last frame's DRDY, so that no frame is ever wrongly taken for missed.</summary>
    private long _readyByUs;
    private long _hopStartUs;
    private long _silentAtUs;
    private int _debt;

    public FrameRing Ring = new(1, 1);
    public Fault Trouble;

    public void Start(SignalPlan plan, InputMode input)
    {
        _plan = plan;
        _input = input;
        _periodUs = 1_000_000 / plan.RateHz;

        // The chip's oscillator may be 2.5 % slow.
        _longestPeriodUs = _periodUs * 103 / 100;
        Ring.Skip(0);
        Ring = new FrameRing(plan.HopSamples, Ads1299Driver.MostFrameBytes(plan.Channels)) { FirstSample = Ring.FirstSample };
        _readyByUs = 0;
        StartChip();
    }

    /// <summary>Returns whether a hop is waiting.</summary>
    public bool Poll(long nowUs)
    {
        FrameRing ring = Ring;
        if (!_running)
        {
            BringUp(nowUs);
        }
        else if (frontEnd.IsFrameReady())
        {
            long readyByUs = _readyByUs + _longestPeriodUs;
            if (nowUs - readyByUs >= _longestPeriodUs || !_flowing)
            {
                readyByUs = AccountForMissed(nowUs, readyByUs);
            }

            _readyByUs = readyByUs < nowUs ? readyByUs : nowUs;
            _silentAtUs = nowUs + SilenceUs;
            status.Load.FrameStepUs = nowUs;
            if (!frontEnd.ReadFrame(ring.Frames, ring.WriteAt))
            {
                Misframed(nowUs);
            }
            else if ((ring.WriteAt += ring.FrameBytes) == ring.HopEnd)
            {
                CloseHop(nowUs);
            }
        }
        else if (nowUs > _silentAtUs)
        {
            Restart();
        }

        return ring.WaitingHops > 0;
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
    private long AccountForMissed(long nowUs, long readyByUs)
    {
        if (!_flowing)
        {
            // Across a restart the index keeps pace with time.
            Ring.Skip(_readyByUs == 0 ? 0 : (int)((nowUs - _readyByUs) / _periodUs) - 1);
            _flowing = true;
            _hopStartUs = 0;
            return nowUs;
        }

        int missed = (int)((nowUs - readyByUs) / _longestPeriodUs);
        status.LostFrames += missed;
        if (Bridge(missed, nowUs))
        {
            return readyByUs + (missed * _longestPeriodUs);
        }

        Ring.Skip((int)((nowUs - _readyByUs) / _periodUs) - 1);
        Trouble = Trouble == Fault.None ? Fault.FramesLost : Trouble;
        return nowUs;
    }

    private void Misframed(long nowUs)
    {
        status.MisframedFrames++;
        if (!Bridge(1, nowUs))
        {
            Ring.Skip(1);
            Restart();
        }
    }

    private bool Bridge(int frames, long nowUs)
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
                CloseHop(nowUs);
            }
        }

        return true;
    }

    private void CloseHop(long nowUs)
    {
        int hopSamples = _plan!.HopSamples;
        if (nowUs - _hopStartUs < hopSamples * _periodUs / 3 && _hopStartUs != 0)
        {
            // DRDY is stuck low, and the same frame is being read again and again.
            Restart();
            Ring.Skip(0);
            return;
        }

        _hopStartUs = nowUs;
        _debt = _debt > hopSamples ? _debt - hopSamples : 0;
        bool afterGap = Ring.IsAfterGap;
        if (!Ring.CloseHop())
        {
            status.LostFrames += hopSamples;
            Trouble = Fault.FramesLost;
        }
        else if (!afterGap)
        {
            Trouble = Fault.None;
        }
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
        _debt = 0;
        frontEnd.Start(_plan!.RateHz, _plan.Channels, _input);
    }
}
