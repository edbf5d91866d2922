namespace EmgForce.Recordings;

/// <summary>A remark on a stretch of a recording, timed from its first sample.</summary>
internal sealed record Annotation(double OnsetS, double DurationS, string Text)
{
    /// <summary>Samples that never arrived, and repeat the last one that did. MNE leaves out spans that start with BAD.</summary>
    public const string Gap = "BAD_gap";

    /// <summary>Followed by how many. Unlike those of a <see cref="Gap"/>, nothing stands in for them.</summary>
    public const string Lost = "Samples lost:";

    /// <summary>Followed by the channels' numbers.</summary>
    public const string LeadOff = "BAD_lead-off";

    private const string RepetitionPrefix = "repetition ";

    /// <summary>The number in a text such as "repetition 2: Open Hand", which spans one effort; null for any other text.</summary>
    public int? RepetitionNumber() => Text.StartsWith(RepetitionPrefix, StringComparison.Ordinal)
        && int.TryParse(Text[RepetitionPrefix.Length..].Split(':')[0], NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number : null;

    /// <summary>Whether a time falls in it, or in so many seconds after it.</summary>
    public bool Covers(double timeS, double afterS = 0) => timeS >= OnsetS && timeS <= OnsetS + DurationS + afterS;

    internal static Annotation OfLoss(double atS, double samples) => new(atS, 0, $"{Lost} {samples:0}");

    internal static Annotation OfRepetition(double onsetS, double durationS, int number, string motion) =>
        new(onsetS, durationS, $"{RepetitionPrefix}{number}: {motion}");
}
