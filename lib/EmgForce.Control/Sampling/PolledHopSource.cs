using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;

namespace EmgForce.Control.Sampling;

/// <summary>The stock profile's source of per-hop sums, and the reference for the native one. It filters in slices.</summary>
/// <param name="frontEnd">The converters.</param>
/// <param name="status">For the counts of lost frames.</param>
/// <param name="instructionsPerSecond">The interpreter's speed, which sizes the slices, or 0 if it is not known.</param>
internal sealed class PolledHopSource(Ads1299Driver frontEnd, DeviceStatus status, int instructionsPerSecond = 0)
    : FrameReader(frontEnd, status)
{
    /// <summary>A sample takes about 68 instructions. Allowing this many leaves a third of a period for reading the frame.</summary>
    private const int InstructionsPerSample = 104;
    private const int UsualInstructionsPerSecond = 640_000;
    private const int FastestStockHz = 500;

    private ChannelFilter[] _filters = new ChannelFilter[0];
    private int[] _offsets = new int[0];
    private HopSums _sums = new(0);
    private int _channel;

    // Byte positions within the ring, of the hop being filtered and of the next slice.
    private int _hopAt, _hopEnd, _at, _sliceBytes;

    public override void Start(SignalPlan plan, InputMode input)
    {
        _filters = new ChannelFilter[plan.Channels];
        for (int channel = 0; channel < _filters.Length; channel++)
        {
            _filters[channel] = new ChannelFilter(plan, channel);
        }

        _offsets = new int[plan.Channels];
        _sums = new HopSums(plan.Channels);
        _channel = -1;
        base.Start(plan, input);
    }

    public override HopSums? Step(IDeviceService? listener)
    {
        int channel = _channel;
        FrameRing ring = Ring;
        if (channel < 0)
        {
            BeginHop(ring, listener);
            return null;
        }

        int at = _at, end = at + _sliceBytes, offset = _offsets[channel];
        ChannelFilter filter = _filters[channel];
        if (end < _hopEnd)
        {
            _at = end;
            filter.Run(ring.Frames, at + offset, end + offset, ring.FrameBytes);
            return null;
        }

        filter.Run(ring.Frames, at + offset, _hopEnd + offset, ring.FrameBytes);
        filter.EndHop(_sums.Values);
        _at = _hopAt;
        if (channel + 1 < _filters.Length)
        {
            _channel = channel + 1;
            return null;
        }

        _channel = -1;
        ring.ReleaseOldest();
        WaitingHops--;
        return _sums;
    }

    /// <summary>An even number, since the lean filter takes samples in pairs.</summary>
    private int SliceSamples(int rateHz)
    {
        int speed = instructionsPerSecond > 0 ? instructionsPerSecond : UsualInstructionsPerSecond;
        int pairs = speed / (2 * InstructionsPerSample * rateHz);
        return pairs > 0 ? 2 * pairs : 2;
    }

    private void BeginHop(FrameRing ring, IDeviceService? listener)
    {
        HopSums sums = _sums;
        int firstSample = ring.OldestFirstSample, hopSamples = Plan.HopSamples;
        _at = _hopAt = ring.OldestAt;
        _hopEnd = _hopAt + (hopSamples * ring.FrameBytes);
        sums.LastSample = firstSample + hopSamples - 1;
        sums.LeadOffMask = FrontEnd.LeadOffMask(ring.Frames, _hopEnd - ring.FrameBytes);
        sums.AfterGap = ring.OldestIsAfterGap;
        if (sums.AfterGap)
        {
            _sliceBytes = (Plan.RateHz <= FastestStockHz ? SliceSamples(Plan.RateHz) : hopSamples) * ring.FrameBytes;
            for (int channel = 0; channel < _offsets.Length; channel++)
            {
                _offsets[channel] = FrontEnd.SampleOffset(channel);
                _filters[channel].Prime(ring.Frames, _hopAt + _offsets[channel]);
            }
        }

        listener?.OnFrames(ring.Frames, _hopAt, hopSamples, firstSample);
        _channel = 0;
    }
}
