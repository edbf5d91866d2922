namespace EmgForce.Recordings;

/// <summary>A remark on a stretch of a recording, timed from its first sample.</summary>
public sealed record Annotation(double OnsetS, double DurationS, string Text)
{
    /// <summary>Samples that never arrived, and repeat the last one that did. MNE leaves out spans that start with BAD.</summary>
    public const string Gap = "BAD_gap";

    /// <summary>Followed by the channels' numbers.</summary>
    public const string LeadOff = "BAD_lead-off";
}
