using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;

namespace EmgForce.Research.Comparison.Statistics;

/// <summary>Whether subjects agree on the order of methods (Friedman), and which pairs differ (Nemenyi).</summary>
/// <param name="ChiSquared">Corrected for ties.</param>
/// <param name="P">From the chi-squared distribution, which is rough with few subjects.</param>
/// <param name="MeanRanks">By method; 1 is the best.</param>
/// <param name="CriticalDifference">Mean ranks this far apart differ at the 5 % level.</param>
/// <param name="PairP">Nemenyi's p, by method and method.</param>
internal sealed record Friedman(double ChiSquared, double P, double[] MeanRanks, double CriticalDifference, double[][] PairP)
{
    public const double Level = 0.05;

    /// <summary>Of scores by subject, then method, where higher is better. Null with fewer than two of either.</summary>
    public static Friedman? Of(IReadOnlyList<double[]> scores)
    {
        if (scores.Count < 2 || scores[0].Length < 2)
        {
            return null;
        }

        int subjects = scores.Count, methods = scores[0].Length;
        double[][] ranks = [.. scores.Select(subject => subject.Select(score => -score).Ranks(RankDefinition.Average))];
        double[] means = [.. Enumerable.Range(0, methods).Select(method => ranks.Average(subject => subject[method]))];
        double Spread(double[] values) => values.Sum(rank => Math.Pow(rank - ((methods + 1) / 2.0), 2));
        double total = ranks.Sum(Spread);
        double chiSquared = total > 0 ? (methods - 1.0) * subjects * subjects * Spread(means) / total : 0;
        double standardError = Math.Sqrt(methods * (methods + 1) / (12.0 * subjects));
        return new Friedman(
            chiSquared,
            SpecialFunctions.GammaUpperRegularized((methods - 1) / 2.0, chiSquared / 2),
            means,
            standardError * Brent.FindRoot(range => RangeTail(range, methods) - Level, 0, 20),
            [.. means.Select(one => means.Select(other => RangeTail(Math.Abs(one - other) / standardError, methods)).ToArray())]);
    }

    /// <summary>The chance that so many standard normal values span more than a range.</summary>
    private static double RangeTail(double range, int count)
    {
        double Density(double top) =>
            count * Normal.PDF(0, 1, top) * Math.Pow(Normal.CDF(0, 1, top) - Normal.CDF(0, 1, top - range), count - 1);
        return Math.Clamp(1 - Integrate.GaussLegendre(Density, -8, 8, 128), 0, 1);
    }
}
