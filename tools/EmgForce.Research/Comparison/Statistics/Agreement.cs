using MathNet.Numerics.Statistics;

namespace EmgForce.Research.Comparison.Statistics;

/// <summary>How closely estimates follow a target. A measure that the data leave undefined is null.</summary>
/// <param name="R2">1 less the squared error over the target's variance.</param>
/// <param name="AdjustedR2">R² charged for the number of predictors.</param>
/// <param name="R">Pearson's correlation.</param>
/// <param name="Rmse">In the target's unit, as are MAE, bias and the limits.</param>
/// <param name="Mae">The mean absolute error.</param>
/// <param name="NmsePercent">100 · Σ error² / Σ target².</param>
/// <param name="Bias">The mean of estimate less target.</param>
/// <param name="BiasP">The two-sided chance of so large a bias from an unbiased method.</param>
/// <param name="LowerLimit">Bland and Altman's: the bias less 1.96 standard deviations of the error.</param>
/// <param name="UpperLimit">The bias plus as much.</param>
internal sealed record Agreement(
    double? R2, double? AdjustedR2, double? R, double Rmse, double Mae, double? NmsePercent,
    double Bias, double? BiasP, double LowerLimit, double UpperLimit)
{
    internal const int Stretches = 10;
    private const double LimitDeviations = 1.96;

    /// <summary>Of values in time order. Without a count of predictors there is no adjusted R².</summary>
    public static Agreement Of(IReadOnlyList<double> truth, IReadOnlyList<double> estimates, int? predictors = null)
    {
        ArgumentOutOfRangeException.ThrowIfZero(truth.Count);
        ArgumentOutOfRangeException.ThrowIfNotEqual(estimates.Count, truth.Count);
        int count = truth.Count;
        double[] errors = [.. estimates.Zip(truth, (estimate, target) => estimate - target)];
        double bias = errors.Average(), squared = errors.Average(error => error * error), power = truth.Average(t => t * t);
        double reach = count > 1 ? LimitDeviations * errors.StandardDeviation() : 0;
        double? r2 = Varies(truth) ? 1 - (squared / truth.PopulationVariance()) : null;
        return new Agreement(
            r2,
            count - predictors > 1 ? 1 - ((1 - r2) * (count - 1) / (count - predictors - 1)) : null,
            Varies(truth) && Varies(estimates) ? Correlation.Pearson(truth, estimates) : null,
            Math.Sqrt(squared),
            errors.Average(Math.Abs),
            power > 0 ? 100 * squared / power : null,
            bias,
            BiasChance(errors),
            bias - reach,
            bias + reach);
    }

    private static bool Varies(IReadOnlyList<double> values) => values.Max() > values.Min();

    /// <summary>
    /// A t-test on the means of long stretches. Neighbouring ticks share most of their error, so a test on the ticks
    /// themselves would find a bias in nearly every method.
    /// </summary>
    private static double? BiasChance(double[] errors)
    {
        if (errors.Length < Stretches)
        {
            return null;
        }

        int Edge(int stretch) => (int)((long)stretch * errors.Length / Stretches);
        double[] means =
            [.. Enumerable.Range(0, Stretches).Select(stretch => errors[Edge(stretch)..Edge(stretch + 1)].Average())];
        if (!Varies(means))
        {
            return means[0] == 0 ? 1 : 0;
        }

        double tSquared = Stretches * Math.Pow(means.Average(), 2) / means.Variance();
        return double.IsNaN(tSquared) ? null : RepeatedMeasuresAnova.Tail(tSquared, 1, Stretches - 1);
    }
}
