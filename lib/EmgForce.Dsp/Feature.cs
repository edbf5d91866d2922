namespace EmgForce.Dsp;

internal enum TimeScale
{
    /// <summary>The sum of the last <see cref="Feature.Hops"/> hops.</summary>
    Window,

    /// <summary>A running sum that loses one part in <see cref="Feature.Hops"/> each hop.</summary>
    Leaky,

    /// <summary>The output of <see cref="Feature.Smoother"/>, run once a hop.</summary>
    LowPass,
}

internal enum Transform
{
    None,
    Root,
    Log,
}

/// <summary>A per-hop sum, a time scale and a transform, computed for every channel.</summary>
internal sealed class Feature(SumKind sum, TimeScale scale, int hops, Transform transform, FilterSection? smoother = null)
{
    public const int MaxHops = 255;

    public readonly SumKind Sum = sum;
    public readonly TimeScale Scale = scale;
    public readonly int Hops = hops;
    public readonly Transform Transform = transform;
    public readonly FilterSection? Smoother = smoother;
}
