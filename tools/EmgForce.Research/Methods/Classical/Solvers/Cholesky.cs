namespace EmgForce.Research.Methods.Classical.Solvers;

/// <summary>Solves (A + ridge·I) x = b for a positive semi-definite A. MathNet's managed factoring is not vectorised.</summary>
internal sealed class Cholesky
{
    private readonly double[][] _lower;

    public Cholesky(double[][] matrix, double ridge)
    {
        _lower = new double[matrix.Length][];
        for (int i = 0; i < matrix.Length; i++)
        {
            double[] row = _lower[i] = new double[i + 1];
            for (int j = 0; j < i; j++)
            {
                row[j] = (matrix[i][j] - TensorPrimitives.Dot<double>(row.AsSpan(0, j), _lower[j].AsSpan(0, j))) / _lower[j][j];
            }

            // Only rounding can take a pivot below the ridge.
            row[i] = Math.Sqrt(ridge + Math.Max(0, matrix[i][i] - TensorPrimitives.SumOfSquares<double>(row.AsSpan(0, i))));
        }
    }

    public double[] Solve(double[] values)
    {
        double[] x = [.. values];
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = (x[i] - TensorPrimitives.Dot<double>(_lower[i].AsSpan(0, i), x.AsSpan(0, i))) / _lower[i][i];
        }

        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= _lower[i][i];
            TensorPrimitives.MultiplyAdd(_lower[i].AsSpan(0, i), -x[i], x.AsSpan(0, i), x.AsSpan(0, i));
        }

        return x;
    }
}
