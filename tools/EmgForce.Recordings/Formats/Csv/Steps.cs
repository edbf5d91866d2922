namespace EmgForce.Recordings.Formats.Csv;

/// <summary>Tells the steps between times that may be pauses from those that rounding, jitter or packets explain.</summary>
internal static class Steps
{
    /// <summary>Radio and USB deliver samples in bursts, and loggers stamp them on arrival.</summary>
    public const double JitterSeconds = 0.05;

    private const double LongestPacketSeconds = 1.5;
    private const int SampledSteps = 20_000;

    /// <summary>
    /// The longest step that is ordinary; the same if rounding is no excuse; and whether the times are steady enough to show
    /// a single lost sample.
    /// </summary>
    public static (double Longest, double Unrounded, bool Steady) Ordinary(double[] times)
    {
        double[] all = Sample(times);
        double[] rising = [.. all.Where(step => step > 0).Order()];
        if (rising.Length == 0)
        {
            return (double.PositiveInfinity, double.PositiveInfinity, false);
        }

        double median = rising[(rising.Length - 1) / 2];
        double resolution = Resolution(rising);
        double slack = Math.Max(median / 4, Math.Min(1.01 * resolution, median / 2));
        bool steady = all.Count(step => Math.Abs(step - median) <= slack) >= 0.7 * all.Length
            && all.Count(step => step < median / 4) <= all.Length / 20;
        double longest = steady ? median + Math.Max(median / 2, Math.Min(1.01 * resolution, 1.01 * median))
            : Math.Max(JitterSeconds, 2.5 * rising[(int)(0.9 * (rising.Length - 1))]);

        // Steps that recur and make up most of the time are the spaces between packets, however even the steps within one.
        double[] longer = [.. rising.Where(step => step > longest)];
        return longer.Length >= 3 && longer[longer.Length / 2] is <= LongestPacketSeconds and var packet
            && longer.Where(step => step < 2.5 * packet).Sum() > rising.Where(step => step <= longest).Sum()
            ? (Math.Max(JitterSeconds, 2.5 * packet), double.PositiveInfinity, false)
            : (longest, steady && all.Min() > median / 4 ? 1.5 * median : longest, steady);
    }

    public static double Median(double[] times)
    {
        double[] steps = Sample(times);
        Array.Sort(steps);
        return steps[steps.Length / 2];
    }

    /// <summary>Seeded rather than strided, since a stride could keep time with the packets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Sample(double[] times)
    {
        var random = new Random(0);
        double[] steps = new double[Math.Min(SampledSteps, times.Length - 1)];
        for (int i = 0; i < steps.Length; i++)
        {
            int at = steps.Length == times.Length - 1 ? i : random.Next(times.Length - 1);
            steps[i] = times[at + 1] - times[at];
        }

        return steps;
    }

    /// <summary>The last decimal place of the times. A Unix time in a double is itself uncertain by a fraction of a microsecond.</summary>
    private static double Resolution(double[] steps) =>
        Array.Find([1e-2, 1e-3, 1e-4], unit => steps.All(step => Math.Abs(step / unit - Math.Round(step / unit)) < 0.01));
}
