using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;

namespace EmgForce.Control;

/// <summary>
/// The stock profile's source of per-hop sums, and the reference for the native one. It polls DRDY on every step, and
/// filters a finished hop in slices between frames.
/// </summary>
public sealed class PolledHopSource(Ads1299Driver frontEnd) : IHopSource
{
    private const int BufferedHops = 3;
    private const int SamplesPerSlice = 8;

    private SignalPlan? _plan;
    private ChannelFilter[] _filters = new ChannelFilter[0];
    private HopSums? _sums;
    private byte[] _frames = new byte[0];
    private int _frameBytes;
    private int _hopSamples;
    private int _writeAt;
    private int _hopAt;
    private int _waitingFrames;
    private int _channel;
    private int _samplesDone;
    private bool _primed;
    private bool _finished;

    public void Start(SignalPlan plan)
    {
        _plan = plan;
        _hopSamples = plan.HopSamples;
        _filters = new ChannelFilter[plan.Channels];
        for (int index = 0; index < _filters.Length; index++)
        {
            _filters[index] = new ChannelFilter(plan, index);
        }

        _sums = new HopSums(plan.Channels) { LastSample = -1 };
        frontEnd.Start(plan.RateHz, plan.Channels);
        _frameBytes = plan.Channels > 8 ? Ads1299Driver.MaxFrameBytes : Ads1299Driver.MaxFrameBytes / 2;
        _frames = new byte[BufferedHops * _hopSamples * _frameBytes];
        _writeAt = _hopAt = _waitingFrames = _channel = _samplesDone = 0;
        _primed = _finished = false;
    }

    public bool Step()
    {
        if (frontEnd.State != FrontEndState.Running)
        {
            return frontEnd.Step();
        }

        if (_waitingFrames < BufferedHops * _hopSamples && frontEnd.IsFrameReady() && frontEnd.ReadFrame(_frames, _writeAt))
        {
            _writeAt = (_writeAt + _frameBytes) % _frames.Length;
            _waitingFrames++;
        }

        if (_finished || _waitingFrames < _hopSamples)
        {
            return false;
        }

        FilterSlice();
        return true;
    }

    public HopSums? Peek() => _finished ? _sums : null;

    public void Release() => _finished = false;

    private void FilterSlice()
    {
        ChannelFilter filter = _filters[_channel];
        int first = _hopAt + frontEnd.SampleOffset(_channel);
        if (!_primed && _samplesDone == 0)
        {
            filter.Prime(_frames, first);
        }

        int end = _samplesDone + SamplesPerSlice < _hopSamples ? _samplesDone + SamplesPerSlice : _hopSamples;
        filter.Run(_frames, first + (_samplesDone * _frameBytes), first + (end * _frameBytes), _frameBytes);
        _samplesDone = end % _hopSamples;
        if (_samplesDone > 0)
        {
            return;
        }

        filter.EndHop(_sums!);
        if (++_channel == _plan!.Channels)
        {
            _channel = 0;
            _sums!.LastSample += _hopSamples;
            _hopAt = (_hopAt + (_hopSamples * _frameBytes)) % _frames.Length;
            _waitingFrames -= _hopSamples;
            _primed = _finished = true;
        }
    }
}
