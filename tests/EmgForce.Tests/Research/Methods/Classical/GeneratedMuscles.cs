using EmgForce.Research.Methods;
using EmgForce.Research.Methods.Classical;
using MathNet.Numerics.Distributions;

namespace EmgForce.Tests.Research.Methods.Classical;

/// <summary>Synthetic EMG of three muscles, the first with three electrodes, and a target that follows their drives.</summary>
internal static class GeneratedMuscles
{
    public const int RateHz = 200;

    public static Take Take(int seed, int seconds)
    {
        var random = new Random(seed);
        double Drive(int muscle, int at) =>
            0.55 + (0.5 * Math.Sin(((1.1 + (0.73 * muscle)) * at / RateHz) + (seed * (muscle + 1))));
        float[] Sampled(Func<int, double> value) => [.. Enumerable.Range(0, seconds * RateHz).Select(at => (float)value(at))];
        int[] muscleOf = [0, 0, 0, 1, 2];
        float[][] emg = [.. muscleOf.Select(muscle => Sampled(at => Drive(muscle, at) * Normal.Sample(random, 0, 1)))];
        var signals =
            new SignalSet(RateHz, emg) { Muscles = [[0, 1, 2], [3], [4]], Angle = Sampled(at => 2 * Math.Sin(at / 270.0)) };
        int[] positions = [.. Enumerable.Range(10, (seconds * 20) - 10).Select(hop => hop * 10)];
        return new Take(signals, positions, [.. positions.Select(at =>
            new[] { 5 + (30 * Drive(0, at - 20)) - (20 * Drive(1, at - 20)) })]);
    }

    /// <summary>One take whose target is exactly a function of the three envelopes and the angle.</summary>
    public static Take WithTarget(Func<double[], double, double> target)
    {
        Take take = Take(1, 12);
        double[][] rows = MuscleEnvelopes.Learn(new([take])).Of(take.Signals, take.Positions).Transposed();
        return take with { Targets = [.. rows.Zip(take.Positions, (row, at) => new[] { target(row, take.Signals.Angle[at]) })] };
    }

    public static IFitted Fit(string method, Take take) => MethodRegistry.Find(method).Fit(new([take]), _ => { }, default);

    public static double[] Estimate(this IFitted fitted, Take take) =>
        fitted.Predict(take.Signals, take.Positions).Transposed()[0];

    public static double R2(this IFitted fitted, Take take) =>
        MathNet.Numerics.GoodnessOfFit.CoefficientOfDetermination(fitted.Estimate(take), take.Targets.Transposed()[0]);
}
