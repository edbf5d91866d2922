using EmgForce.Control.Safety;
using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;

namespace EmgForce.Control;

/// <summary>The stock profile's source of per-hop sums, and the reference for the native one. It filters in slices.</summary>
internal sealed class PolledHopSource(Ads1299Driver frontEnd, DeviceStatus status) : IHopSource
{
    private const int SamplesPerSlice = 8;

    private readonly FrameReader _reader = new(frontEnd, status);
    private ChannelFilter[] _filters = new ChannelFilter[0];
    private int[] _offsets = new int[0];
    private HopSums _sums = new(0);
    private int _hopSamples;
    private int _channel;
    private int _samplesDone;

    public Fault Trouble => _reader.Trouble;

    public void Start(SignalPlan plan, InputMode input)
    {
        _hopSamples = plan.HopSamples;
        _filters = new ChannelFilter[plan.Channels];
        for (int channel = 0; channel < _filters.Length; channel++)
        {
            _filters[channel] = new ChannelFilter(plan, channel);
        }

        _offsets = new int[plan.Channels];
        _sums = new HopSums(plan.Channels);
        _channel = -1;
        _samplesDone = 0;
        _reader.Start(plan, input);
    }

    public bool Poll(long nowUs) => _reader.Poll(nowUs);

    public HopSums? Step(IDeviceService? listener)
    {
        FrameRing ring = _reader.Ring;
        if (_channel < 0)
        {
            BeginHop(ring, listener);
            return null;
        }

        ChannelFilter filter = _filters[_channel];
        int first = ring.OldestAt + _offsets[_channel], stride = ring.FrameBytes, done = _samplesDone;
        if (_sums.AfterGap && done == 0)
        {
            filter.Prime(ring.Frames, first);
        }

        int end = done + SamplesPerSlice < _hopSamples ? done + SamplesPerSlice : _hopSamples;
        filter.Run(ring.Frames, first + (done * stride), first + (end * stride), stride);
        _samplesDone = end % _hopSamples;
        if (end < _hopSamples)
        {
            return null;
        }

        filter.EndHop(_sums);
        if (++_channel < _filters.Length)
        {
            return null;
        }

        _channel = -1;
        ring.ReleaseOldest();
        return _sums;
    }

    private void BeginHop(FrameRing ring, IDeviceService? listener)
    {
        _sums.AfterGap = ring.OldestIsAfterGap;
        _sums.LastSample = ring.OldestFirstSample + _hopSamples - 1;
        _sums.LeadOffMask = frontEnd.LeadOffMask(ring.Frames, ring.OldestAt + ((_hopSamples - 1) * ring.FrameBytes));
        for (int channel = 0; _sums.AfterGap && channel < _offsets.Length; channel++)
        {
            _offsets[channel] = frontEnd.SampleOffset(channel);
        }

        listener?.OnFrames(ring.Frames, ring.OldestAt, _hopSamples, ring.OldestFirstSample);
        _channel = 0;
    }
}
