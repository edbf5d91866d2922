namespace EmgForce.Bench.Guidance;

internal enum FlawKind
{
    Gap,
    LiftedElectrode,
    NoEffort,
    EffortAtRest,
    Late,
}

/// <param name="Text">What went wrong and what to do, for the wearer.</param>
internal sealed record Flaw(FlawKind Kind, string Text);

/// <param name="RestUv">By channel, the activity while the muscles were quietest.</param>
internal sealed record Verdict(IReadOnlyList<Flaw> Flaws, IReadOnlyList<double> RestUv)
{
    public bool IsGood => Flaws.Count == 0;

    public string Text => IsGood ? "Good." : string.Join(' ', Flaws.Select(flaw => flaw.Text));
}
