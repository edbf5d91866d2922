using EmgForce.Control;
using EmgForce.Control.Native;
using EmgForce.Dsp;

namespace EmgForce.Simulation.Acceleration;

/// <summary>The accelerator's way from frames to a ring of hops, with the managed filters.</summary>
internal sealed class ReferenceHops
{
    /// <summary>The ring has as many slots as fit, each for four facts, the sums and the frames. One is always being filled.</summary>
    private const int RingBytes = 56_320, FactBytes = 16;
    private const int MostBridged = 3;

    private readonly int[] _plan;
    private readonly int _hopSamples, _frameBytes, _ringHops;
    private readonly int[] _offsets;
    private readonly ChannelFilter[] _filters;
    private readonly Queue<(long[] Values, int[] Facts, byte[] Frames)> _ring = new();
    private readonly int[] _facts = new int[(int)HopFact.Count];
    private readonly byte[] _frames;
    private byte[]? _previous;
    private int _filled, _bridged, _nextSample;
    private bool _gap = true;

    public ReferenceHops(int[] plan)
    {
        _plan = [.. plan];
        (_hopSamples, _frameBytes, _nextSample) = (plan[NativePlan.HopSamples], plan[NativePlan.FrameBytes], plan[NativePlan.FirstSample]);
        int channelsAt = NativePlan.HeadFields + (NativePlan.SectionFields * plan[NativePlan.Sections]);
        FilterSection[] sections = [.. plan[NativePlan.HeadFields..channelsAt].Chunk(NativePlan.SectionFields)
            .Select(fields => new FilterSection((SectionKind)fields[0], fields[1], fields[2]))];
        int[][] channels = [.. plan[channelsAt..].Chunk(NativePlan.ChannelFields)];
        var signal = new SignalPlan(0, _hopSamples, sections, [.. channels.Select(fields => fields[1])], plan[NativePlan.SumMask]);
        _offsets = [.. channels.Select(fields => fields[0])];
        _filters = [.. channels.Select((_, channel) => new ChannelFilter(signal, channel))];
        _frames = new byte[_hopSamples * _frameBytes];
        _ringHops = (RingBytes / (FactBytes + (8 * HopSums.Rows * channels.Length) + ((_frames.Length + 7) & ~7))) - 1;
    }

    /// <param name="frame">As the bus delivered it.</param>
    /// <param name="missed">How many went unread just before it.</param>
    public void Push(byte[] frame, int missed)
    {
        _facts[(int)HopFact.Frames]++;
        _facts[(int)HopFact.MissedFrames] += missed;
        Bridge(missed);
        int second = _plan[NativePlan.SecondStatusAt];
        if (frame[_plan[NativePlan.FirstStatusAt]] >> 4 != 0xC || (second >= 0 && frame[second] >> 4 != 0xC))
        {
            _facts[(int)HopFact.MisframedFrames]++;
            Bridge(1);
            return;
        }

        _facts[(int)HopFact.NewestLeadOffMask] = LeadOffMask(frame);
        frame.CopyTo(_previous ??= new byte[_frameBytes], 0);
        Append(_previous);
    }

    public bool Take(long[] values, int[] facts, byte[] frames)
    {
        bool taken = _ring.TryDequeue(out (long[] Values, int[] Facts, byte[] Frames) hop);
        if (taken)
        {
            hop.Values.CopyTo(values, 0);
            hop.Facts.CopyTo(facts, 0);
            hop.Frames.CopyTo(frames, 0);
        }

        _facts[(int)HopFact.HopsWaiting] = _ring.Count;
        _facts.AsSpan((int)HopFact.HopsWaiting).CopyTo(facts.AsSpan((int)HopFact.HopsWaiting));
        return taken;
    }

    // A few lost frames repeat their predecessor. More, or any without one, drop the hop in hand.
    private void Bridge(int lost)
    {
        for (; lost is > 0 and <= MostBridged && _previous != null; lost--)
        {
            _bridged++;
            _previous[_plan[NativePlan.FirstStatusAt]] = 0;
            Append(_previous);
        }

        if (lost > 0)
        {
            _nextSample += lost;
            (_filled, _bridged, _gap, _previous) = (0, 0, true, null);
        }
    }

    private void Append(byte[] frame)
    {
        frame.CopyTo(_frames, _filled * _frameBytes);
        _nextSample++;
        if (++_filled < _hopSamples)
        {
            return;
        }

        if (_ring.Count < _ringHops)
        {
            _ring.Enqueue((Filter(), [_nextSample - 1, LeadOffMask(frame), _gap ? 1 : 0, _bridged], [.. _frames]));
            _gap = false;
        }
        else
        {
            _facts[(int)HopFact.OverrunHops]++;
            (_gap, _previous) = (true, null);
        }

        _filled = _bridged = 0;
    }

    private long[] Filter()
    {
        long[] values = new long[HopSums.Rows * _filters.Length];
        foreach ((ChannelFilter filter, int offset) in _filters.Zip(_offsets))
        {
            if (_gap)
            {
                filter.Prime(_frames, offset);
            }

            filter.Run(_frames, offset, _frames.Length + offset, _frameBytes);
            filter.EndHop(values);
        }

        return values;
    }

    private int LeadOffMask(byte[] frame)
    {
        int first = _plan[NativePlan.FirstChannels], second = _plan[NativePlan.SecondStatusAt];
        int mask = Bits(_plan[NativePlan.FirstStatusAt]) & ((1 << first) - 1);
        return (mask | (second < 0 ? 0 : Bits(second) << first)) & ((1 << _filters.Length) - 1);

        int Bits(int at) => Devices.Ads1299.Ads1299Driver.LeadOffBits(frame, at);
    }
}
