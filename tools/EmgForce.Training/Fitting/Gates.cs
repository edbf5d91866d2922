namespace EmgForce.Training.Fitting;

/// <summary>Outputs that a regressor learns beside the efforts, by which the shaper tells a motion from noise and crosstalk.</summary>
internal enum Gating
{
    None,

    /// <summary>Whether the wearer is moving at all.</summary>
    Rest,

    /// <summary>That, and which way each DoF is moving.</summary>
    RestAndDofs,
}

internal static class Gates
{
    /// <summary>A gate's target reaches 1 at this effort.</summary>
    private const float Certain = 0.2f;

    public static int DofsAmong(this Gating gating, int outputs) =>
        gating == Gating.None ? outputs : gating == Gating.Rest || outputs == 2 ? outputs - 1 : (outputs - 1) / 2;

    /// <summary>The same examples, with the gates' targets after the efforts.</summary>
    public static Example[] Extend(this Gating gating, IEnumerable<Example> examples)
    {
        (Example? Plain, Example? Extended) last = default;
        return gating == Gating.None ? [.. examples] : [.. examples.Select(example =>
        {
            float[] directions = Array.ConvertAll(example.Efforts, effort => Math.Clamp(effort / Certain, -1, 1));
            float[] perDof = gating == Gating.RestAndDofs && directions.Length > 1 ? directions : [];
            Example? previous = example.Previous == last.Plain ? last.Extended : example.Previous;
            last = (example, new Example(example.Inputs, [.. example.Efforts, directions.Max(Math.Abs), .. perDof], previous));
            return last.Extended!;
        })];
    }
}
