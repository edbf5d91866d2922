using EmgForce.Dsp;
using EmgForce.Training.Signals;

namespace EmgForce.Training.Fitting;

/// <summary>The features that the board models use, for a given hop.</summary>
internal static class FeatureSets
{
    /// <summary>The logarithm of the rectified signal through a second-order 2 Hz Butterworth low-pass.</summary>
    public static Feature[] LogEnvelope(Pace pace) =>
        [new(pace.Lean ? SumKind.Length : SumKind.Magnitude, TimeScale.LowPass, 1, Transform.Log, FilterDesign.LowPass(2, 1 / pace.HopS))];

    /// <summary>WL, RMS, MAV, ZC and SSC over 150 ms.</summary>
    public static Feature[] Classic(Pace pace) =>
        [.. new[] { SumKind.Length, SumKind.Squares, SumKind.Magnitude, SumKind.Crossings, SumKind.Turns }.Take(pace.Lean ? 1 : 5)
            .Select(sum => new Feature(sum, TimeScale.Window, pace.Hops(0.15), sum == SumKind.Squares ? Transform.Root : Transform.None))];

    /// <summary>For a wearer whose signals are noisy, and whose efforts last.</summary>
    public static Feature[] Slow(Pace pace) => pace.Lean
        ? [new(SumKind.Length, TimeScale.Leaky, pace.Hops(0.25), Transform.Root), .. MultiScale(pace).Skip(1)]
        : [.. MultiScale(pace)[..4], new(SumKind.Length, TimeScale.Leaky, pace.Hops(1.5), Transform.Root), .. MultiScale(pace)[4..6]];

    /// <summary>Short windows for a quick answer, and slower averages for a steady one. The most useful come first.</summary>
    public static Feature[] MultiScale(Pace pace) => pace.Lean
        ?
        [
            new(SumKind.Length, TimeScale.Leaky, pace.Hops(0.15), Transform.Log),
            new(SumKind.Length, TimeScale.Leaky, pace.Hops(0.4), Transform.None),
            new(SumKind.Length, TimeScale.Leaky, 1, Transform.None),
        ]
        :
        [
            new(SumKind.Length, TimeScale.Window, pace.Hops(0.05), Transform.Log),
            new(SumKind.Length, TimeScale.Leaky, pace.Hops(0.15), Transform.None),
            new(SumKind.Length, TimeScale.Leaky, pace.Hops(0.5), Transform.Root),
            new(SumKind.Squares, TimeScale.Window, pace.Hops(0.075), Transform.Root),
            new(SumKind.Magnitude, TimeScale.Leaky, pace.Hops(0.2), Transform.Log),
            new(SumKind.Crossings, TimeScale.Leaky, pace.Hops(0.2), Transform.None),
            new(SumKind.Turns, TimeScale.Leaky, pace.Hops(0.2), Transform.None),
        ];
}

/// <summary>How often a board decides, and whether it can afford only the waveform length.</summary>
internal sealed record Pace(double HopS, bool Lean)
{
    public int Hops(double seconds) => Math.Max(1, (int)Math.Round(seconds / HopS));
}
