namespace EmgForce.Dsp;

/// <summary>
/// Unpacks, filters and sums one channel. It is one loop with its state in locals, because on the interpreter a
/// second pass or a call per sample would cost as much as the arithmetic.
/// </summary>
/// <remarks>
/// Filter states are counts in Q11. A system of order n amplifies no input by more than 2n + 1 times its peak gain, so
/// the first two sections stay below 9 × 1.16 × 2^34, within <see cref="FilterSection.StateLimit"/>; later ones
/// saturate there. An output is then at most 2^27, and a hop of squares below 2^62. Rounding leaves a residue far below
/// one count, and the output truncates toward zero, so silence gives exactly 0.
/// </remarks>
public sealed class ChannelFilter
{
    private const int StateBits = 11;
    private const long StateOne = 1 << StateBits;
    private const int InlineSections = 2;

    private readonly int _channel;
    private readonly FilterSection[] _sections;
    private readonly long[] _laterState;
    private readonly long _passGain, _passA1, _passA2, _notchGain, _notchA1, _notchA2, _notchZeroQ12, _threshold;
    private readonly bool _hasLaterSections, _wantsSquares, _wantsMagnitude, _wantsCounts;

    private int _raw1, _raw2, _still;
    private long _passed1, _passed2, _notched1, _notched2, _output, _outputStep;
    private long _squares, _magnitude, _length;
    private int _crossings, _turns;

    public ChannelFilter(SignalPlan plan, int channel)
    {
        _channel = channel;
        _sections = plan.Sections;
        _laterState = new long[4 * (_sections.Length - InlineSections)];
        _hasLaterSections = _laterState.Length > 0;
        _passGain = _sections[0].B0 * StateOne;
        _passA1 = _sections[0].A1;
        _passA2 = _sections[0].A2;
        _notchGain = _sections[1].B0;
        _notchA1 = _sections[1].A1;
        _notchA2 = _sections[1].A2;
        _notchZeroQ12 = (_notchA1 << 12) / _notchGain;
        _threshold = plan.Thresholds[channel];
        _wantsSquares = plan.Needs(SumKind.Squares);
        _wantsMagnitude = plan.Needs(SumKind.Magnitude);
        _wantsCounts = plan.Needs(SumKind.Crossings) || plan.Needs(SumKind.Turns);
    }

    /// <summary>The newest filtered sample, in counts.</summary>
    public int Output => (int)_output;

    /// <summary>Starts as if the sample at <paramref name="at"/> had always been there, so an offset is no step.</summary>
    public void Prime(byte[] frames, int at)
    {
        _raw1 = _raw2 = ((sbyte)frames[at] << 16) | (frames[at + 1] << 8) | frames[at + 2];
        _passed1 = _passed2 = _notched1 = _notched2 = _output = _outputStep = 0;
        _squares = _magnitude = _length = _crossings = _turns = _still = 0;
        for (int index = 0; index < _laterState.Length; index++)
        {
            _laterState[index] = 0;
        }
    }

    /// <summary>Takes the big-endian 24-bit samples at every <paramref name="stride"/> before <paramref name="end"/>.</summary>
    public void Run(byte[] frames, int at, int end, int stride)
    {
        long hg = _passGain, ha1 = _passA1, ha2 = _passA2, ng = _notchGain, na1 = _notchA1, na2 = _notchA2;
        long h1 = _passed1, h2 = _passed2, n1 = _notched1, n2 = _notched2, previous = _output;
        long lengthSum = _length, squareSum = _squares;
        int x1 = _raw1, x2 = _raw2, first = at;
        bool later = _hasLaterSections, withSquares = _wantsSquares, withRest = _wantsMagnitude | _wantsCounts;

        for (; at < end; at += stride)
        {
            int x = ((sbyte)frames[at] << 16) | (frames[at + 1] << 8) | frames[at + 2];
            long h = (((x - x1 - x1 + x2) * hg) - (ha1 * h1) - (ha2 * h2)) >> FilterSection.FractionBits;
            long n = (((h + h2) * ng) + (na1 * (h1 - n1)) - (na2 * n2)) >> FilterSection.FractionBits;
            x2 = x1;
            x1 = x;
            h2 = h1;
            h1 = h;
            n2 = n1;
            n1 = n;

            long value = (later ? RunLaterSections(n) : n) / StateOne;
            lengthSum += value > previous ? value - previous : previous - value;
            if (withSquares)
            {
                squareSum += value * value;
            }

            if (withRest)
            {
                AddMagnitudeAndCounts(value, previous);
            }

            previous = value;
        }

        _still = x1 == x2 ? CountStill(frames, first, at - stride, stride, x1) : 0;
        _raw1 = x1;
        _raw2 = x2;
        _passed1 = h1;
        _passed2 = h2;
        _notched1 = n1;
        _notched2 = n2;
        _output = previous;
        _length = lengthSum;
        _squares = squareSum;
    }

    /// <summary>Hands over the sums, which must cover at most <see cref="SignalPlan.MaxHopSamples"/>, and clears them.</summary>
    public void EndHop(HopSums sums)
    {
        long[] values = sums.Values;
        int channels = sums.Channels;
        values[_channel] = _squares < HopSums.SquaresLimit ? _squares : HopSums.SquaresLimit;
        values[((int)SumKind.Length * channels) + _channel] = _length;
        values[(HopSums.RawRow * channels) + _channel] = _raw1;
        values[(HopSums.StillRow * channels) + _channel] = _still;
        long hum1 = (_passed1 - _notched1) >> StateBits, hum2 = (_passed2 - _notched2) >> StateBits;
        values[(HopSums.HumRow * channels) + _channel] = (hum1 * (hum1 + ((hum2 * _notchZeroQ12) >> 12))) + (hum2 * hum2);
        _squares = _length = 0;
        if (_wantsMagnitude | _wantsCounts)
        {
            values[((int)SumKind.Magnitude * channels) + _channel] = _magnitude;
            values[((int)SumKind.Crossings * channels) + _channel] = _crossings * HopSums.CountScale;
            values[((int)SumKind.Turns * channels) + _channel] = _turns * HopSums.CountScale;
            _magnitude = _crossings = _turns = 0;
        }
    }

    // Looks back from a block's last sample, which is cheaper than watching every one.
    private int CountStill(byte[] frames, int first, int at, int stride, int value)
    {
        int count = 0;
        for (at -= stride; at >= first; at -= stride, count++)
        {
            if ((((sbyte)frames[at] << 16) | (frames[at + 1] << 8) | frames[at + 2]) != value)
            {
                return count;
            }
        }

        count += _raw1 == value ? _still + 1 : 0;
        return count < HopSums.StillLimit ? count : HopSums.StillLimit;
    }

    // The stock profile can afford neither this nor the next, so they stay out of the loop's way.
    private long RunLaterSections(long value)
    {
        for (int index = InlineSections; index < _sections.Length; index++)
        {
            value = _sections[index].Next(value, _laterState, 4 * (index - InlineSections));
        }

        return value;
    }

    private void AddMagnitudeAndCounts(long value, long previous)
    {
        _magnitude += value < 0 ? -value : value;
        if (!_wantsCounts)
        {
            return;
        }

        long step = value - previous;
        bool large = step >= _threshold || -step >= _threshold;
        if (large && value * previous < 0)
        {
            _crossings++;
        }

        if (step * _outputStep < 0 && (large || _outputStep >= _threshold || -_outputStep >= _threshold))
        {
            _turns++;
        }

        _outputStep = step;
    }
}
