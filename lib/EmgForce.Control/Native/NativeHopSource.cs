using System;
using EmgForce.Control.Safety;
using EmgForce.Control.Sampling;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Dsp;

namespace EmgForce.Control.Native;

/// <summary>
/// The accelerated profile's source of per-hop sums. The driver starts the chips, the native side reads and filters, and
/// this judges its counts by the <see cref="FrameRules"/>.
/// </summary>
/// <remarks>It looks for each hop a little before it is due, so its guess follows the chip's oscillator with few idle calls.</remarks>
internal sealed class NativeHopSource(IAccelerator accelerator, Ads1299Driver frontEnd, IClock clock, DeviceStatus status) : HopSource
{
    private const int LookAgainUs = 2000;

    /// <summary>However long a hop is, lifted electrodes and silence are noticed this often.</summary>
    private const int LongestLookGapUs = 25_000;

    private readonly int[] _facts = new int[(int)HopFact.Count];
    private SignalPlan? _signal;
    private InputMode _input;
    private HopSums _sums = new(0);
    private int[] _plan = new int[0];
    private byte[] _frames = new byte[0];
    private bool _running;
    private bool _gap;
    private int _periodUs;
    private int _shortestHopUs;
    private long _hopDueUs;
    private long _retryAtUs;
    private long _heardAtUs;
    private int _debt;

    // The index that the next hop should start with, and by when the one before it had ended.
    private int _nextSample;
    private long _endedAtUs;

    // The native counts as last seen.
    private int _frameCount, _missed, _misframed, _overruns, _misframedAtHop;

    public override int LeadOffMask => _facts[(int)HopFact.NewestLeadOffMask];

    public override long WakeAtUs => _running ? PollAtUs : frontEnd.State == FrontEndState.Starting ? frontEnd.WakeAtUs : long.MaxValue;

    public override void Start(SignalPlan plan, InputMode input)
    {
        _signal = plan;
        _input = input;
        _periodUs = 1_000_000 / plan.RateHz;
        _shortestHopUs = plan.HopSamples * _periodUs * 97 / 100;
        _sums = new HopSums(plan.Channels);
        _plan = new int[NativePlan.Length(plan)];
        _frames = new byte[plan.HopSamples * Ads1299Driver.MostFrameBytes(plan.Channels)];
        _endedAtUs = 0;
        StartChip();
    }

    public override bool Poll(long nowUs, bool idle)
    {
        if (!_running)
        {
            BringUp(nowUs);
            return false;
        }

        if (nowUs < PollAtUs)
        {
            return false;
        }

        // Taking a hop overwrites the sums, so it waits for a step, which comes only between decisions.
        WaitingHops = 1;
        PollAtUs = long.MaxValue;
        return true;
    }

    public override HopSums? Step(IDeviceService? listener)
    {
        int[] facts = _facts;
        long nowUs = clock.NowUs();
        bool taken = accelerator.TakeHop(_sums.Values, facts, _frames);
        _hopDueUs = taken ? _hopDueUs + _shortestHopUs : nowUs < _hopDueUs ? _hopDueUs : nowUs + LookAgainUs;
        WaitingHops = facts[(int)HopFact.HopsWaiting];
        if (WaitingHops == 0)
        {
            PollAtUs = _hopDueUs < nowUs + LongestLookGapUs ? _hopDueUs : nowUs + LongestLookGapUs;
        }

        bool anyLoss = ((facts[(int)HopFact.MissedFrames] - _missed) | (facts[(int)HopFact.MisframedFrames] - _misframedAtHop)
            | (facts[(int)HopFact.OverrunHops] - _overruns)) != 0;
        if (!IsPaceSound(nowUs) || (anyLoss && !CountLosses(taken)))
        {
            Restart();
            return null;
        }

        return taken ? Accept(nowUs, listener) : null;
    }

    private bool IsPaceSound(long nowUs)
    {
        int frames = _facts[(int)HopFact.Frames] - _frameCount;
        long sinceUs = nowUs - _heardAtUs;
        if (frames == 0)
        {
            return sinceUs <= FrameRules.SilenceUs;
        }

        _frameCount += frames;
        _heardAtUs = nowUs;

        // The clock is read again before blaming the chip, in case the interpreter paused just ahead of the call.
        long spanUs = (long)(frames - FrameRules.MostEarlyFrames - 1) * _periodUs * 2 / 3;
        return spanUs <= sinceUs || spanUs <= sinceUs + clock.NowUs() - nowUs;
    }

    /// <summary>False if more frames were misframed than may be bridged.</summary>
    private bool CountLosses(bool taken)
    {
        int[] facts = _facts;
        int missed = facts[(int)HopFact.MissedFrames] - _missed, misframed = facts[(int)HopFact.MisframedFrames] - _misframed;
        int overruns = facts[(int)HopFact.OverrunHops] - _overruns;

        // The counts are the newest, so with a backlog they span several hops.
        int mostDebt = FrameRules.MostDebt + (WaitingHops * _signal!.HopSamples);
        _missed += missed;
        _misframed += misframed;
        _overruns += overruns;
        status.LostFrames += missed + (overruns * _signal.HopSamples);
        status.MisframedFrames += misframed;
        if (overruns != 0 || missed > mostDebt / FrameRules.BridgeCost)
        {
            BreakOff();
        }

        int unpaid = _misframed - _misframedAtHop;
        if (taken && WaitingHops == 0)
        {
            _misframedAtHop = _misframed;
        }

        return unpaid <= (mostDebt - _debt) / FrameRules.BridgeCost;
    }

    private void BreakOff() => Trouble = Trouble == Fault.None ? Fault.FramesLost : Trouble;

    private HopSums? Accept(long nowUs, IDeviceService? listener)
    {
        int[] facts = _facts;
        HopSums sums = _sums;
        sums.LastSample = facts[(int)HopFact.LastSample];
        int hopSamples = _signal!.HopSamples, firstSample = sums.LastSample - hopSamples + 1;
        int debt = _debt + (facts[(int)HopFact.Bridged] * FrameRules.BridgeCost);
        bool gap = _gap || facts[(int)HopFact.AfterGap] != 0;
        if (gap && !_gap)
        {
            BreakOff();
        }

        // After a stall, a hop has ended long before it is taken.
        long endedUs = _endedAtUs + ((long)(firstSample + hopSamples - _nextSample) * _periodUs * 103 / 100);
        _endedAtUs = _endedAtUs == 0 || endedUs > nowUs ? nowUs : endedUs;
        _nextSample = firstSample + hopSamples;
        _gap = debt > FrameRules.MostDebt;
        if (_gap)
        {
            // The native filters run on through the repeats, and have rung down long before the features settle again.
            _debt = 0;
            BreakOff();
            return null;
        }

        _debt = debt > hopSamples ? debt - hopSamples : 0;
        sums.AfterGap = gap;
        if (!gap && WaitingHops == 0)
        {
            Trouble = Fault.None;
        }

        sums.LeadOffMask = facts[(int)HopFact.LeadOffMask];
        StaleAtUs = WaitingHops > 0 ? 0 : _hopDueUs + (_shortestHopUs / 2);
        listener?.OnFrames(_frames, 0, hopSamples, firstSample);
        return sums;
    }

    private void BringUp(long nowUs)
    {
        if (frontEnd.State == FrontEndState.Failed)
        {
            if (nowUs >= _retryAtUs)
            {
                Restart();
            }

            return;
        }

        frontEnd.Step();
        _retryAtUs = nowUs + FrameRules.RetryUs;
        Trouble = frontEnd.State == FrontEndState.Failed ? Fault.FrontEnd : Trouble;
        _running = frontEnd.State == FrontEndState.Running;
        if (_running)
        {
            // Across a restart the index keeps pace with time.
            _nextSample += _endedAtUs == 0 ? 0 : (int)((nowUs - _endedAtUs) / _periodUs);
            _endedAtUs = _endedAtUs == 0 ? 0 : nowUs;
            NativePlan.Write(_plan, _signal!, frontEnd, _nextSample);
            accelerator.Start(_plan);
            _heardAtUs = clock.NowUs();
            PollAtUs = _hopDueUs = _heardAtUs + LookAgainUs;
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
        // Also at boot: the native side outlives a restart of the interpreter.
        accelerator.Stop();
        _running = false;
        _gap = true;
        PollAtUs = StaleAtUs = WaitingHops = _debt = _frameCount = _missed = _misframed = _overruns = _misframedAtHop = 0;
        Array.Clear(_facts, 0, _facts.Length);
        frontEnd.Start(_signal!.RateHz, _signal.Channels, _input);
    }
}
