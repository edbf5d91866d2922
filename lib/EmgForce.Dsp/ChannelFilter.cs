namespace EmgForce.Dsp;

/// <summary>
/// Unpacks, filters and sums one channel, in one pass.
/// </summary>
/// <remarks>
/// Filter states are counts in Q11. A system of order n amplifies no input by more than 2n + 1 times its peak gain, so
/// the first two sections stay below 9 × 1.16 × 2^34, within <see cref="FilterSection.StateLimit"/>; later ones
/// saturate there. An output is then at most 2^27, and a hop of squares below 2^62. Rounding leaves a residue far below
/// one count, and the output truncates toward zero, so silence gives exactly 0.
/// </remarks>
internal sealed class ChannelFilter
{
    private const int Q = FilterSection.FractionBits;
    private const int StateBits = 11;
    private const long StateOne = 1 << StateBits;
    private const int InlineSections = 2;

    private readonly int _channel, _channels;
    private readonly FilterSection[] _sections;
    private readonly long[] _laterState;
    private readonly long _notchGain, _notchA1, _notchA2, _notchZeroQ12, _threshold;
    private readonly bool _lengthOnly;

    private int _raw1, _raw2, _still;
    private long _passed1, _passed2, _notched1, _notched2, _step;
    private long _squares, _magnitude, _length;
    private int _crossings, _turns;

    public ChannelFilter(SignalPlan plan, int channel)
    {
        _channel = channel;
        _channels = plan.Channels;
        _sections = plan.Sections;
        _laterState = new long[4 * (_sections.Length - InlineSections)];
        _notchGain = _sections[1].B0;
        _notchA1 = _sections[1].A1;
        _notchA2 = _sections[1].A2;
        _notchZeroQ12 = (_notchA1 << 12) / _notchGain;
        _threshold = plan.Thresholds[channel];
        _lengthOnly = plan.IsLean;
    }

    /// <summary>The newest filtered sample, in counts.</summary>
    public int Output => (int)((_sections.Length > InlineSections ? _laterState[_laterState.Length - 2] : _notched1) / StateOne);

    /// <summary>Starts as if the sample at <paramref name="at"/> had always been there, so an offset is no step.</summary>
    public void Prime(byte[] frames, int at)
    {
        _raw1 = _raw2 = ((sbyte)frames[at] << 16) | (frames[at + 1] << 8) | frames[at + 2];
        _passed1 = _passed2 = _notched1 = _notched2 = _step = 0;
        _squares = _magnitude = _length = _crossings = _turns = _still = 0;
        for (int index = 0; index < _laterState.Length; index++)
        {
            _laterState[index] = 0;
        }
    }

    /// <summary>Takes the big-endian 24-bit samples at every <paramref name="stride"/> before <paramref name="end"/>.</summary>
    public void Run(byte[] frames, int at, int end, int stride)
    {
        if (_lengthOnly && (end - at) % (stride + stride) == 0)
        {
            RunPairs(frames, at, end, stride);
        }
        else
        {
            RunAll(frames, at, end, stride);
        }
    }

    /// <summary>Hands over the sums, which must cover at most <see cref="SignalPlan.MaxHopSamples"/>, and clears them.</summary>
    public void EndHop(long[] values)
    {
        int channels = _channels, at = _channel;
        if (!_lengthOnly)
        {
            values[at] = _squares < HopSums.SquaresLimit ? _squares : HopSums.SquaresLimit;
            values[((int)SumKind.Magnitude * channels) + at] = _magnitude;
            values[((int)SumKind.Crossings * channels) + at] = _crossings * HopSums.CountScale;
            values[((int)SumKind.Turns * channels) + at] = _turns * HopSums.CountScale;
            _squares = _magnitude = _crossings = _turns = 0;
        }

        values[((int)SumKind.Length * channels) + at] = _length >> StateBits;
        _length = 0;
        values[(HopSums.RawRow * channels) + at] = _raw1;
        values[(HopSums.StillRow * channels) + at] = _still;
        long hum1 = (_passed1 - _notched1) >> StateBits, hum2 = (_passed2 - _notched2) >> StateBits;
        values[(HopSums.HumRow * channels) + at] = (hum1 * (hum1 + ((hum2 * _notchZeroQ12) >> 12))) + (hum2 * hum2);
    }

    /// <summary>The definition, for any plan.</summary>
    private void RunAll(byte[] frames, int at, int end, int stride)
    {
        int first = at, rawBefore = _raw1;
        FilterSection pass = _sections[0];
        long passGain = pass.B0 * StateOne, passA1 = pass.A1, passA2 = pass.A2;
        bool differences = pass.Kind == SectionKind.Difference;
        for (; at < end; at += stride)
        {
            int x = ((sbyte)frames[at] << 16) | (frames[at + 1] << 8) | frames[at + 2];
            long h = differences ? (x - _raw1) * (StateOne / 2)
                : (((x - _raw1 - _raw1 + _raw2) * passGain) - (passA1 * _passed1) - (passA2 * _passed2)) >> Q;
            long y = (((h + _passed2) * _notchGain) + (_notchA1 * (_passed1 - _notched1)) - (_notchA2 * _notched2)) >> Q;
            long before = _sections.Length > InlineSections ? _laterState[_laterState.Length - 2] : _notched1;
            _raw2 = _raw1;
            _raw1 = x;
            _passed2 = _passed1;
            _passed1 = h;
            _notched2 = _notched1;
            _notched1 = y;
            for (int index = InlineSections; index < _sections.Length; index++)
            {
                y = _sections[index].Next(y, _laterState, 4 * (index - InlineSections));
            }

            _length += y > before ? y - before : before - y;
            AddOtherSums(y / StateOne, before / StateOne);
        }

        _still = _raw1 == _raw2 ? CountStill(frames, first, at - stride, stride, rawBefore) : 0;
    }

    /// <summary>
    /// The same bits for a lean plan, which is all that the stock profile can afford. The state
    /// is in locals, and each second sample swaps their roles instead of their values.
    /// </summary>
    private void RunPairs(byte[] frames, int at, int end, int stride)
    {
        const long Half = StateOne / 2;
        long ng = _notchGain, na1 = _notchA1, na2 = _notchA2;
        long h1 = _passed1, h2 = _passed2, n1 = _notched1, n2 = _notched2, length = _length;
        int x1 = _raw1, x2, first = at;
        do
        {
            x2 = ((sbyte)frames[at] << 16) | (frames[at + 1] << 8) | frames[at + 2];
            long leaving = h2;
            h2 = (x2 - x1) * Half;
            n2 = (((leaving + h2) * ng) + (na1 * (h1 - n1)) - (na2 * n2)) >> Q;
            length += n2 > n1 ? n2 - n1 : n1 - n2;
            at += stride;

            x1 = ((sbyte)frames[at] << 16) | (frames[at + 1] << 8) | frames[at + 2];
            long leavingNext = h1;
            h1 = (x1 - x2) * Half;
            n1 = (((leavingNext + h1) * ng) + (na1 * (h2 - n2)) - (na2 * n1)) >> Q;
            length += n1 > n2 ? n1 - n2 : n2 - n1;
            at += stride;
        }
        while (at < end);

        int rawBefore = _raw1;
        _raw1 = x1;
        _raw2 = x2;
        _still = x1 == x2 ? CountStill(frames, first, at - stride, stride, rawBefore) : 0;
        _passed1 = h1;
        _passed2 = h2;
        _notched1 = n1;
        _notched2 = n2;
        _length = length;
    }

    // Looks back from a block's last sample, which is cheaper than watching every one.
    private int CountStill(byte[] frames, int first, int at, int stride, int rawBefore)
    {
        int count = 0, value = _raw1;
        for (at -= stride; at >= first; at -= stride, count++)
        {
            if ((((sbyte)frames[at] << 16) | (frames[at + 1] << 8) | frames[at + 2]) != value)
            {
                return count;
            }
        }

        count += rawBefore == value ? _still + 1 : 0;
        return count < HopSums.StillLimit ? count : HopSums.StillLimit;
    }

    private void AddOtherSums(long value, long previous)
    {
        _squares += value * value;
        _magnitude += value < 0 ? -value : value;
        long step = value - previous;
        bool large = step >= _threshold || -step >= _threshold;
        if (large && value * previous < 0)
        {
            _crossings++;
        }

        if (step * _step < 0 && (large || _step >= _threshold || -_step >= _threshold))
        {
            _turns++;
        }

        _step = step;
    }
}
