using MathNet.Numerics.LinearAlgebra;

namespace EmgForce.Research.Selection;

/// <summary>The error of a ridge fit on any of a table's columns, with five unbroken blocks of rows held out in turn.</summary>
internal sealed class BlockedError
{
    private const double Penalty = 1e-3;
    private const int Folds = 5;

    /// <summary>Per fold, the products of all columns: the inputs, the constant, and then the targets.</summary>
    private readonly Matrix<double>[] _products;
    private readonly Matrix<double> _total;
    private readonly int _constant;
    private readonly int[] _targets;

    /// <param name="inputs">By column, from <see cref="Columns.Standardise"/>.</param>
    /// <param name="targets">The same.</param>
    /// <param name="gapRows">Left out after each border, so that no window is shared between blocks.</param>
    public BlockedError(float[][] inputs, float[][] targets, int gapRows)
    {
        int rows = targets[0].Length;
        float[][] columns = [.. inputs, [.. Enumerable.Repeat(1 / MathF.Sqrt(rows), rows)], .. targets];
        (_constant, _targets) = (inputs.Length, [.. Enumerable.Range(inputs.Length + 1, targets.Length)]);
        _products = new Matrix<double>[Folds];
        Parallel.For(0, Folds, fold =>
        {
            Range block = ((fold * rows / Folds) + (fold > 0 ? Math.Min(gapRows, rows / Folds) : 0))..((fold + 1) * rows / Folds);
            Matrix<double> products = _products[fold] = Matrix<double>.Build.Dense(columns.Length, columns.Length);
            for (int a = 0; a < columns.Length; a++)
            {
                for (int b = 0; b <= a; b++)
                {
                    products[a, b] = products[b, a] = TensorPrimitives.Dot(columns[a].AsSpan(block), columns[b].AsSpan(block));
                }
            }
        });
        _total = _products.Aggregate((sum, next) => sum + next);
    }

    /// <summary>The share of the targets' variance that these columns leave unexplained.</summary>
    public double Of(IEnumerable<int> columns)
    {
        int[] used = [.. columns, _constant];
        Matrix<double> Part(Matrix<double> products, int[] across) =>
            Matrix<double>.Build.Dense(used.Length, across.Length, (row, column) => products.At(used[row], across[column]));
        Matrix<double> gram = Part(_total, used) + Matrix<double>.Build.DiagonalIdentity(used.Length) * Penalty;
        Matrix<double> cross = Part(_total, _targets);
        double error = 0, variance = _targets.Sum(target => _total[target, target]);
        foreach (Matrix<double> held in _products)
        {
            Matrix<double> heldGram = Part(held, used), heldCross = Part(held, _targets);
            Matrix<double> weights = (gram - heldGram).Cholesky().Solve(cross - heldCross);
            error += _targets.Select((_, target) => weights.Column(target))
                .Select((column, target) => column * ((heldGram * column) - (2 * heldCross.Column(target)))).Sum();
        }

        return variance > 0 ? 1 + (error / variance) : 1;
    }
}
