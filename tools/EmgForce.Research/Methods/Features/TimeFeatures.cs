namespace EmgForce.Research.Methods.Features;

/// <summary>Features of one channel's window of at least two samples. All are finite on a flat window.</summary>
internal static class TimeFeatures
{
    /// <summary>What a logarithm is taken of, at least.</summary>
    public const double Floor = 1e-12;

    private const int MostOnStack = 4096;

    /// <summary>Also known as IAV.</summary>
    public static double Iemg(ReadOnlySpan<float> x) => TensorPrimitives.SumOfMagnitudes(x);

    public static double Mav(ReadOnlySpan<float> x) => Iemg(x) / x.Length;

    /// <summary>Sample i, from 1, has full weight if N/4 ≤ i ≤ 3N/4, and half otherwise.</summary>
    public static double WeightedMav(ReadOnlySpan<float> x) =>
        (Iemg(x) + Iemg(x[(((x.Length + 3) / 4) - 1)..(3 * x.Length / 4)])) / (2 * x.Length);

    public static double Rms(ReadOnlySpan<float> x) => Math.Sqrt(TensorPrimitives.SumOfSquares(x) / x.Length);

    public static double Mean(ReadOnlySpan<float> x) => (double)TensorPrimitives.Sum(x) / x.Length;

    public static double WaveformLength(ReadOnlySpan<float> x)
    {
        Span<float> steps = x.Length <= MostOnStack ? stackalloc float[x.Length - 1] : new float[x.Length - 1];
        TensorPrimitives.Subtract(x[1..], x[..^1], steps);
        return Iemg(steps);
    }

    public static double Damv(ReadOnlySpan<float> x) => WaveformLength(x) / (x.Length - 1);

    public static double LogDamv(ReadOnlySpan<float> x) => Math.Log(Math.Max(Damv(x), Floor));

    public static double MaximumFractalLength(ReadOnlySpan<float> x) =>
        Math.Log10(Math.Max(TensorPrimitives.Distance(x[1..], x[..^1]), Floor));

    public static double SumOfRoots(ReadOnlySpan<float> x)
    {
        Span<float> roots = x.Length <= MostOnStack ? stackalloc float[x.Length] : new float[x.Length];
        TensorPrimitives.Abs(x, roots);
        TensorPrimitives.Sqrt(roots, roots);
        return TensorPrimitives.Sum(roots);
    }

    /// <summary>Of order 3, since order 2 is the RMS.</summary>
    public static double VOrder(ReadOnlySpan<float> x)
    {
        double sum = 0;
        foreach (double value in x)
        {
            sum += Math.Abs(value * value * value);
        }

        return Math.Cbrt(sum / x.Length);
    }

    public static double ZeroCrossings(ReadOnlySpan<float> x, float threshold)
    {
        int count = 0;
        for (int i = 1; i < x.Length; i++)
        {
            count += ((double)x[i] * x[i - 1] < 0) & (Math.Abs(x[i] - x[i - 1]) >= threshold) ? 1 : 0;
        }

        return count;
    }

    public static double SlopeSignChanges(ReadOnlySpan<float> x, float threshold)
    {
        int count = 0;
        for (int i = 2; i < x.Length; i++)
        {
            double before = x[i - 1] - x[i - 2], after = x[i - 1] - x[i];
            count += (before * after > 0) & ((Math.Abs(before) >= threshold) | (Math.Abs(after) >= threshold)) ? 1 : 0;
        }

        return count;
    }

    /// <summary>The share of the samples from <paramref name="from"/> up to, but without, <paramref name="to"/>.</summary>
    public static double HistogramShare(ReadOnlySpan<float> x, float from, float to)
    {
        int count = 0;
        foreach (float value in x)
        {
            count += (value >= from) & (value < to) ? 1 : 0;
        }

        return (double)count / x.Length;
    }

    /// <summary>Of a sample: over N − 1.</summary>
    public static double StandardDeviation(ReadOnlySpan<float> x) => Math.Sqrt(Moments(x).Second * x.Length / (x.Length - 1));

    public static double Skewness(ReadOnlySpan<float> x) =>
        Moments(x) is { Second: > 0 } moments ? moments.Third / Math.Pow(moments.Second, 1.5) : 0;

    /// <summary>Pearson's: 3 for Gaussian noise.</summary>
    public static double Kurtosis(ReadOnlySpan<float> x) =>
        Moments(x) is { Second: > 0 } moments ? moments.Fourth / (moments.Second * moments.Second) : 0;

    public static double Median(ReadOnlySpan<float> x) => Quantile(x.ToArray(), 0.5);

    public static double InterquartileRange(ReadOnlySpan<float> x)
    {
        float[] copy = x.ToArray();
        return Quantile(copy, 0.75) - Quantile(copy, 0.25);
    }

    public static double MedianAbsoluteDeviation(ReadOnlySpan<float> x)
    {
        float[] copy = x.ToArray();
        TensorPrimitives.Subtract(x, (float)Quantile(copy, 0.5), copy);
        TensorPrimitives.Abs<float>(copy, copy);
        return Quantile(copy, 0.5);
    }

    /// <summary>Linear between order statistics. It reorders the values.</summary>
    private static double Quantile(float[] values, double share) =>
        MathNet.Numerics.Statistics.ArrayStatistics.QuantileCustomInplace(
            values, share, MathNet.Numerics.Statistics.QuantileDefinition.R7);

    private static (double Second, double Third, double Fourth) Moments(ReadOnlySpan<float> x)
    {
        // From the first sample, so that a flat window gives exactly 0.
        double first = x[0], mean = 0, second = 0, third = 0, fourth = 0;
        foreach (float value in x)
        {
            mean += value - first;
        }

        mean /= x.Length;
        foreach (float value in x)
        {
            double offset = value - first - mean, square = offset * offset;
            (second, third, fourth) = (second + square, third + (square * offset), fourth + (square * square));
        }

        return (second / x.Length, third / x.Length, fourth / x.Length);
    }
}
