using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace EmgForce.Research.Methods.Classical.Solvers;

/// <summary>Least squares with an offset. The SVD makes duplicate columns share their weight equally.</summary>
internal sealed class LeastSquares
{
    /// <summary>Directions with less variance than this hold only rounding.</summary>
    private const double SmallestVariance = 1e-11;

    private readonly StandardColumns _columns;
    private readonly Svd<double> _svd;

    public LeastSquares(double[][] columns)
    {
        _columns = new StandardColumns(columns);
        _svd = Matrix<double>.Build.DenseOfRowArrays(_columns.Correlations).Svd();
    }

    /// <summary>Nearly the same fit at a fraction of the cost, for the inside of a search.</summary>
    public static LinearFit QuickFit(double[][] columns, double[] target)
    {
        var standard = new StandardColumns(columns);
        return standard.Restore(new Cholesky(standard.Correlations, 1e-8).Solve(standard.Covariances(target)), target);
    }

    public LinearFit Fit(double[] target)
    {
        Vector<double> rotated = _svd.U.TransposeThisAndMultiply(Vector<double>.Build.Dense(_columns.Covariances(target)));
        Vector<double> scaled = rotated.PointwiseMultiply(_svd.S.Map(s => s > SmallestVariance ? 1 / s : 0));
        return _columns.Restore([.. _svd.VT.TransposeThisAndMultiply(scaled)], target);
    }
}
