using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;

namespace EmgForce.Control.Sampling;

/// <summary>The stock profile's source of per-hop sums, and the reference for the native one. It filters in slices.</summary>
internal sealed class PolledHopSource(Ads1299Driver frontEnd, DeviceStatus status) : FrameReader(frontEnd, status)
{
    /// <summary>On the interpreter, filtering this share of a second's samples takes half a sample period.</summary>
    private const int SliceSamplesTimesHz = 6000;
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
            _sliceBytes = (Plan.RateHz <= FastestStockHz ? SliceSamplesTimesHz / Plan.RateHz : hopSamples) * ring.FrameBytes;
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
