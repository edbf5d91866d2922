namespace EmgForce.Dsp;

public enum SumKind
{
    /// <summary>Σx², behind RMS. At most <see cref="HopSums.SquaresLimit"/>.</summary>
    Squares,

    /// <summary>Σ|x|, behind MAV and the envelope. Below 2^35.</summary>
    Magnitude,

    /// <summary>Σ|Δx|, the waveform length. Below 2^36.</summary>
    Length,

    /// <summary>Zero crossings, times <see cref="HopSums.CountScale"/>.</summary>
    Crossings,

    /// <summary>Slope sign changes, times <see cref="HopSums.CountScale"/>.</summary>
    Turns,
}

/// <summary>What one hop of filtered samples adds up to, in ADC counts.</summary>
public sealed class HopSums(int channels)
{
    public const int Kinds = 5;

    /// <summary>Leaves room to add 255 hops. A full-scale sine over the longest hop stays below it.</summary>
    public const long SquaresLimit = 1L << 53;

    /// <summary>Gives small counts the fraction bits that a leaky average needs.</summary>
    public const int CountScale = 256;

    public readonly int Channels = channels;

    /// <summary>Indexed by kind × channels + channel. Never negative.</summary>
    public readonly long[] Values = new long[Kinds * channels];

    /// <summary>The index of the hop's newest sample. It wraps.</summary>
    public int LastSample;
}
