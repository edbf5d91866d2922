using MathNet.Numerics;

namespace EmgForce.Research.Comparison.Statistics;

/// <summary>Whether methods differ in their mean score, when each was tried on the same subjects.</summary>
/// <param name="F">The mean square of the methods over that of the residual.</param>
/// <param name="MethodDf">The numerator's degrees of freedom.</param>
/// <param name="ErrorDf">The denominator's.</param>
/// <param name="P">If every pair of methods varies alike (sphericity).</param>
/// <param name="Epsilon">Greenhouse and Geisser's measure of how far that holds; 1 is fully.</param>
/// <param name="CorrectedP">With both degrees of freedom multiplied by epsilon.</param>
internal sealed record RepeatedMeasuresAnova(double F, int MethodDf, int ErrorDf, double P, double Epsilon, double CorrectedP)
{
    /// <summary>Of scores by subject, then method. Null with fewer than two of either, or with no residual.</summary>
    public static RepeatedMeasuresAnova? Of(IReadOnlyList<double[]> scores)
    {
        if (scores.Count < 2 || scores[0].Length < 2)
        {
            return null;
        }

        int methods = scores[0].Length, methodDf = methods - 1, errorDf = methodDf * (scores.Count - 1);
        double[][] centred = [.. scores.Select(subject => subject.Select(score => score - subject.Average()).ToArray())];
        double[] effects = [.. Enumerable.Range(0, methods).Select(method => centred.Average(subject => subject[method]))];
        double[][] residuals = [.. centred.Select(subject => subject.Zip(effects, (score, effect) => score - effect).ToArray())];
        double error = residuals.Sum(subject => Dot(subject, subject));
        if (!(error > 1e-24 * scores.Sum(subject => Dot(subject, subject))))
        {
            return null;
        }

        double f = scores.Count * Dot(effects, effects) / methodDf / (error / errorDf);
        double epsilon = error * error / (methodDf * residuals.Sum(one => residuals.Sum(other => Math.Pow(Dot(one, other), 2))));
        return new(f, methodDf, errorDf, Tail(f, methodDf, errorDf), epsilon, Tail(f, epsilon * methodDf, epsilon * errorDf));
    }

    /// <summary>The chance of an F this large or larger.</summary>
    internal static double Tail(double f, double numeratorDf, double denominatorDf) =>
        SpecialFunctions.BetaRegularized(denominatorDf / 2, numeratorDf / 2, denominatorDf / (denominatorDf + (numeratorDf * f)));

    private static double Dot(double[] left, double[] right) => left.Zip(right, (l, r) => l * r).Sum();
}
