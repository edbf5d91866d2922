namespace EmgForce.Dsp;

/// <summary>Everything that turns frames into per-hop sums.</summary>
internal sealed class SignalPlan(int rateHz, int hopSamples, FilterSection[] sections, int[] thresholds, int sumMask)
{
    public const int MaxChannels = 16;
    public const int MaxHopSamples = 200;
    public const int MaxSections = 10;

    public readonly int RateHz = rateHz;
    public readonly int HopSamples = hopSamples;
    public readonly int Channels = thresholds.Length;

    /// <summary>A high-pass or a difference, then the mains notch, then any others; each one bounded.</summary>
    public readonly FilterSection[] Sections = sections;

    /// <summary>Per channel, the step in counts that a zero crossing or a slope sign change must reach.</summary>
    public readonly int[] Thresholds = thresholds;

    /// <summary>A bit per <see cref="SumKind"/> that is needed. The others may read 0.</summary>
    public readonly int SumMask = sumMask;

    /// <summary>Whether it is cheap enough for the stock profile: a difference and a notch, and no sum but the length.</summary>
    public bool IsLean => Sections.Length == 2 && Sections[0].Kind == SectionKind.Difference && SumMask == 1 << (int)SumKind.Length;

    public bool Needs(SumKind kind) => ((SumMask >> (int)kind) & 1) != 0;
}
