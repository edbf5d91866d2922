using System.Numerics;
using MathNet.Numerics.Statistics;

namespace EmgForce.Training.Signals;

/// <summary>Quantiles that are one of the values. Interpolation would make up a level between two cues.</summary>
internal static class Quantiles
{
    private const int MostPicks = 20_000;
    private const double GoldenFraction = 0.6180339887498949;

    /// <summary>Indices that stand for a long signal. Even steps could fall in time with the mains or with a repeat.</summary>
    public static int[] Picks(int count) => count <= MostPicks
        ? [.. Enumerable.Range(0, count)]
        : [.. Enumerable.Range(0, MostPicks).Select(pick => (int)(pick * GoldenFraction % 1 * count))];

    public static double LowerQuantile<T>(this IEnumerable<T> values, double share)
        where T : INumber<T>
    {
        double[] copy = [.. values.Select(double.CreateChecked)];
        return ArrayStatistics.OrderStatisticInplace(copy, 1 + (int)(share * (copy.Length - 1)));
    }

    public static double UpperMedian(this IEnumerable<double> values)
    {
        double[] copy = [.. values];
        return ArrayStatistics.OrderStatisticInplace(copy, 1 + (copy.Length / 2));
    }
}
