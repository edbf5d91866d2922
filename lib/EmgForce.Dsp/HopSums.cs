namespace EmgForce.Dsp;

internal enum SumKind
{
    /// <summary>Σx², behind RMS. At most <see cref="HopSums.SquaresLimit"/>.</summary>
    Squares,

    /// <summary>Σ|x|, behind MAV and the envelope. Below 2^35.</summary>
    Magnitude,

    /// <summary>Σ|Δx|, the waveform length, summed before x is cut to whole counts. Below 2^36.</summary>
    Length,

    /// <summary>Zero crossings, times <see cref="HopSums.CountScale"/>.</summary>
    Crossings,

    /// <summary>Slope sign changes, times <see cref="HopSums.CountScale"/>.</summary>
    Turns,
}

/// <summary>What one hop of filtered samples adds up to, in ADC counts.</summary>
internal sealed class HopSums(int channels)
{
    // After the sums, three rows for judging the signal.

    /// <summary>The hop's last sample, unfiltered.</summary>
    public const int RawRow = 5;

    /// <summary>How many unfiltered samples up to that one repeated their predecessor; at most <see cref="StillLimit"/>.</summary>
    public const int StillRow = 6;

    /// <summary>The squared amplitude that the mains notch removes, times sin² of its frequency. Below 2^59.</summary>
    public const int HumRow = 7;
    public const int Rows = 8;
    public const int StillLimit = 1 << 14;

    /// <summary>Leaves room to add 255 hops. A full-scale sine over the longest hop stays below it.</summary>
    public const long SquaresLimit = 1L << 53;

    /// <summary>Gives small counts the fraction bits that a leaky average needs.</summary>
    public const int CountScale = 256;

    public readonly int Channels = channels;

    /// <summary>Indexed by row × channels + channel. The first rows are the kinds of sum, which are never negative.</summary>
    public readonly long[] Values = new long[Rows * channels];

    /// <summary>The index of the hop's newest sample. It wraps.</summary>
    public int LastSample;

    /// <summary>A bit for each channel whose electrodes were off at the hop's end.</summary>
    public int LeadOffMask;

    /// <summary>Whether the filters started afresh with this hop.</summary>
    public bool AfterGap;
}
