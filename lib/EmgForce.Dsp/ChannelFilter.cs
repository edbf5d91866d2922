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

    private readonly int channel;
    private readonly FilterSection[] sections;
    private readonly long[] laterState;
    private readonly long passGain, passA1, passA2, notchGain, notchA1, notchA2, threshold;
    private readonly bool hasLaterSections, wantsSquares, wantsMagnitude, wantsCounts;

    private int raw1, raw2;
    private long passed1, passed2, notched1, notched2, output, outputStep;
    private long squares, magnitude, length;
    private int crossings, turns;

    public ChannelFilter(SignalPlan plan, int channel)
    {
        this.channel = channel;
        sections = plan.Sections;
        laterState = new long[4 * (sections.Length - InlineSections)];
        hasLaterSections = laterState.Length > 0;
        passGain = sections[0].B0 * StateOne;
        passA1 = sections[0].A1;
        passA2 = sections[0].A2;
        notchGain = sections[1].B0;
        notchA1 = sections[1].A1;
        notchA2 = sections[1].A2;
        threshold = plan.Thresholds[channel];
        wantsSquares = plan.Needs(SumKind.Squares);
        wantsMagnitude = plan.Needs(SumKind.Magnitude);
        wantsCounts = plan.Needs(SumKind.Crossings) || plan.Needs(SumKind.Turns);
    }

    /// <summary>The newest filtered sample, in counts.</summary>
    public int Output => (int)output;

    /// <summary>Starts as if the sample at <paramref name="at"/> had always been there, so an offset is no step.</summary>
    public void Prime(byte[] frames, int at)
    {
        raw1 = raw2 = ((sbyte)frames[at] << 16) | (frames[at + 1] << 8) | frames[at + 2];
        passed1 = passed2 = notched1 = notched2 = output = outputStep = 0;
        for (int index = 0; index < laterState.Length; index++)
        {
            laterState[index] = 0;
        }
    }

    /// <summary>Takes the big-endian 24-bit samples at every <paramref name="stride"/> before <paramref name="end"/>.</summary>
    public void Run(byte[] frames, int at, int end, int stride)
    {
        long hg = passGain, ha1 = passA1, ha2 = passA2, ng = notchGain, na1 = notchA1, na2 = notchA2;
        long h1 = passed1, h2 = passed2, n1 = notched1, n2 = notched2, previous = output;
        long lengthSum = length, squareSum = squares;
        int x1 = raw1, x2 = raw2;
        bool later = hasLaterSections, withSquares = wantsSquares, withRest = wantsMagnitude | wantsCounts;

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

        raw1 = x1;
        raw2 = x2;
        passed1 = h1;
        passed2 = h2;
        notched1 = n1;
        notched2 = n2;
        output = previous;
        length = lengthSum;
        squares = squareSum;
    }

    /// <summary>Hands over the sums, which must cover at most <see cref="SignalPlan.MaxHopSamples"/>, and clears them.</summary>
    public void EndHop(HopSums sums)
    {
        long[] values = sums.Values;
        int channels = sums.Channels;
        values[channel] = squares < HopSums.SquaresLimit ? squares : HopSums.SquaresLimit;
        values[((int)SumKind.Length * channels) + channel] = length;
        squares = length = 0;
        if (wantsMagnitude | wantsCounts)
        {
            values[((int)SumKind.Magnitude * channels) + channel] = magnitude;
            values[((int)SumKind.Crossings * channels) + channel] = crossings * HopSums.CountScale;
            values[((int)SumKind.Turns * channels) + channel] = turns * HopSums.CountScale;
            magnitude = crossings = turns = 0;
        }
    }

    // The stock profile can afford neither this nor the next, so they stay out of the loop's way.
    private long RunLaterSections(long value)
    {
        for (int index = InlineSections; index < sections.Length; index++)
        {
            value = sections[index].Next(value, laterState, 4 * (index - InlineSections));
        }

        return value;
    }

    private void AddMagnitudeAndCounts(long value, long previous)
    {
        magnitude += value < 0 ? -value : value;
        if (!wantsCounts)
        {
            return;
        }

        long step = value - previous;
        bool large = step >= threshold || -step >= threshold;
        if (large && value * previous < 0)
        {
            crossings++;
        }

        if (step * outputStep < 0 && (large || outputStep >= threshold || -outputStep >= threshold))
        {
            turns++;
        }

        outputStep = step;
    }
}
