namespace EmgForce.Research.Methods.Classical.Solvers;

/// <summary>Minimises half the mean squared error plus penalty·Σ|w| over standardised columns, by coordinate descent.</summary>
/// <param name="columns">By column and then row, in any units.</param>
internal sealed class Lasso(double[][] columns)
{
    private const int MostSweeps = 2000;
    private const double Tolerance = 1e-7;

    private readonly StandardColumns _columns = new(columns);

    /// <summary>Falling geometrically, from the least that keeps every weight at 0 to a thousandth of that.</summary>
    public double[] Penalties(double[] target, int count)
    {
        double largest = _columns.Covariances(target).Max(Math.Abs);
        return [.. Enumerable.Range(0, count).Select(step => largest * Math.Pow(1e-3, step / (count - 1.0)))];
    }

    public LinearFit Fit(double[] target, double penalty) => Path(target, [penalty]).Single();

    /// <summary>
    /// One fit for each penalty, lazily, each starting from the one before. A column left out weighs exactly 0.
    /// </summary>
    public IEnumerable<LinearFit> Path(double[] target, IEnumerable<double> penalties)
    {
        double[] slopes = _columns.Covariances(target), weights = new double[slopes.Length];
        double settled = Tolerance * slopes.Max(Math.Abs);
        foreach (double penalty in penalties)
        {
            double change = double.PositiveInfinity;
            for (int sweep = 0; sweep < MostSweeps && change > settled; sweep++)
            {
                change = Sweep(weights, slopes, penalty);
            }

            yield return _columns.Restore(weights, target);
        }
    }

    /// <summary>Keeps the slopes equal to each column's covariance with the residual, and returns the largest change.</summary>
    private double Sweep(double[] weights, double[] slopes, double penalty)
    {
        double largest = 0;
        for (int column = 0; column < weights.Length; column++)
        {
            double free = weights[column] + slopes[column], shrunk = Math.CopySign(Math.Max(0, Math.Abs(free) - penalty), free);
            double change = shrunk - weights[column];
            if (change != 0)
            {
                weights[column] = shrunk;
                TensorPrimitives.MultiplyAdd(_columns.Correlations[column], -change, slopes, slopes);
                largest = Math.Max(largest, Math.Abs(change));
            }
        }

        return largest;
    }
}
