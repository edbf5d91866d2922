using EmgForce.Dsp;
using EmgForce.Training.Signals;

namespace EmgForce.Training.Fitting;

/// <summary>The features that the board models use, for a given hop.</summary>
internal static class FeatureSets
{
    /// <summary>The logarithm of the rectified signal through a second-order 2 Hz Butterworth low-pass.</summary>
    public static Feature[] LogEnvelope(double hopS) =>
        [new(SumKind.Magnitude, TimeScale.LowPass, 1, Transform.Log, FilterDesign.LowPass(2, 1 / hopS))];

    /// <summary>RMS, MAV, WL, ZC and SSC over 150 ms.</summary>
    public static Feature[] Classic(double hopS) =>
        [.. Enum.GetValues<SumKind>().Select(sum =>
            new Feature(sum, TimeScale.Window, Hops(0.15, hopS), sum == SumKind.Squares ? Transform.Root : Transform.None))];

    /// <summary>Short windows for a quick answer, and slower averages for a steady one.</summary>
    public static Feature[] MultiScale(double hopS) =>
    [
        new(SumKind.Length, TimeScale.Window, Hops(0.075, hopS), Transform.Log),
        new(SumKind.Length, TimeScale.Leaky, Hops(0.2, hopS), Transform.None),
        new(SumKind.Squares, TimeScale.Window, Hops(0.075, hopS), Transform.Log),
        new(SumKind.Length, TimeScale.Leaky, Hops(0.6, hopS), Transform.Root),
        new(SumKind.Magnitude, TimeScale.Leaky, Hops(0.2, hopS), Transform.None),
        new(SumKind.Crossings, TimeScale.Leaky, Hops(0.2, hopS), Transform.None),
        new(SumKind.Turns, TimeScale.Leaky, Hops(0.2, hopS), Transform.None),
    ];

    private static int Hops(double seconds, double hopS) => Math.Max(1, (int)Math.Round(seconds / hopS));
}
