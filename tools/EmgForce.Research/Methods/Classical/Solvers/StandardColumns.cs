namespace EmgForce.Research.Methods.Classical.Solvers;

/// <summary>Columns at mean 0 and variance 1, so that their units cannot affect a fit. A constant one becomes zeros.</summary>
internal sealed class StandardColumns
{
    private readonly (double Mean, double Gain)[] _scales;
    private readonly double[][] _columns;

    public StandardColumns(double[][] columns)
    {
        _scales = Array.ConvertAll(columns, ScaleOf);
        _columns = new double[columns.Length][];
        Correlations = new double[columns.Length][];
        for (int a = 0; a < columns.Length; a++)
        {
            double[] column = _columns[a] = new double[columns[a].Length];
            TensorPrimitives.Subtract(columns[a], _scales[a].Mean, column);
            TensorPrimitives.Multiply(column, _scales[a].Gain, column);
            Correlations[a] = new double[columns.Length];
            for (int b = 0; b <= a; b++)
            {
                Correlations[a][b] = Correlations[b][a] = TensorPrimitives.Dot<double>(column, _columns[b]) / column.Length;
            }
        }
    }

    public double[][] Correlations { get; }

    /// <summary>The gain is one over the standard deviation, or 0 if only rounding varies.</summary>
    public static (double Mean, double Gain) ScaleOf(double[] column)
    {
        double mean = TensorPrimitives.Average<double>(column), deviation = TensorPrimitives.StdDev<double>(column);
        return (mean, deviation > (1e-9 * Math.Abs(mean)) + 1e-100 ? 1 / deviation : 0);
    }

    public double[] Covariances(double[] target) =>
        Array.ConvertAll(_columns, column => TensorPrimitives.Dot<double>(column, target) / target.Length);

    /// <summary>Turns weights of the standard columns into a fit of the original ones.</summary>
    public LinearFit Restore(double[] weights, double[] target)
    {
        double offset = TensorPrimitives.Average<double>(target);
        double[] own = new double[weights.Length];
        for (int column = 0; column < own.Length; column++)
        {
            own[column] = weights[column] * _scales[column].Gain;
            offset -= own[column] * _scales[column].Mean;
        }

        return new LinearFit(offset, own);
    }
}
