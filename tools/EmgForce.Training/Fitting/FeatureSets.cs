namespace EmgForce.Training.Fitting;

/// <summary>The features that the board models use, for a given hop.</summary>
internal static class FeatureSets
{
    /// <summary>The logarithm of the rectified signal through a second-order 2 Hz Butterworth low-pass.</summary>
    public static Feature[] LogEnvelope(HopTiming timing) =>
        [new(timing.Lean ? SumKind.Length : SumKind.Magnitude, TimeScale.LowPass, 1, Transform.Log,
            FilterDesign.LowPass(2, 1 / timing.HopS))];

    /// <summary>WL, RMS, MAV, ZC and SSC over 150 ms.</summary>
    public static Feature[] Classic(HopTiming timing) =>
        [.. new[] { SumKind.Length, SumKind.Squares, SumKind.Magnitude, SumKind.Crossings, SumKind.Turns }.Take(timing.Lean ? 1 : 5)
            .Select(sum =>
                new Feature(sum, TimeScale.Window, timing.Hops(0.15), sum == SumKind.Squares ? Transform.Root : Transform.None))];

    /// <summary>For a wearer whose signals are noisy, and whose efforts last.</summary>
    public static Feature[] Slow(HopTiming timing) => timing.Lean
        ? [new(SumKind.Length, TimeScale.Leaky, timing.Hops(0.25), Transform.Root), .. MultiScale(timing).Skip(1)]
        : [.. MultiScale(timing)[..4], new(SumKind.Length, TimeScale.Leaky, timing.Hops(1.5), Transform.Root), .. MultiScale(timing)[4..6]];

    /// <summary>Short windows for a quick answer, and slower averages for a steady one. The most useful come first.</summary>
    public static Feature[] MultiScale(HopTiming timing) => timing.Lean
        ?
        [
            new(SumKind.Length, TimeScale.Leaky, timing.Hops(0.15), Transform.Log),
            new(SumKind.Length, TimeScale.Leaky, timing.Hops(0.4), Transform.None),
            new(SumKind.Length, TimeScale.Leaky, 1, Transform.None),
        ]
        :
        [
            new(SumKind.Length, TimeScale.Window, timing.Hops(0.05), Transform.Log),
            new(SumKind.Length, TimeScale.Leaky, timing.Hops(0.15), Transform.None),
            new(SumKind.Length, TimeScale.Leaky, timing.Hops(0.5), Transform.Root),
            new(SumKind.Squares, TimeScale.Window, timing.Hops(0.075), Transform.Root),
            new(SumKind.Magnitude, TimeScale.Leaky, timing.Hops(0.2), Transform.Log),
            new(SumKind.Crossings, TimeScale.Leaky, timing.Hops(0.2), Transform.None),
            new(SumKind.Turns, TimeScale.Leaky, timing.Hops(0.2), Transform.None),
        ];
}

/// <summary>How often a board decides, and whether it can afford only the waveform length.</summary>
internal sealed record HopTiming(double HopS, bool Lean)
{
    public int Hops(double seconds) => Math.Max(1, (int)Math.Round(seconds / HopS));
}
