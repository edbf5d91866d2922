using MathNet.Numerics.LinearAlgebra;

namespace EmgForce.Training.Selection;

/// <summary>
/// The error of a ridge fit on any of a table's columns, with unbroken blocks of rows held out in turn. The products of the
/// columns are summed once, so a judgement does not read the data.
/// </summary>
internal sealed class RidgeValidation
{
    private const double Penalty = 1e-3;

    /// <summary>Per fold, the products of all columns: the constant, the inputs, and then the targets.</summary>
    private readonly float[][,] _products;
    private readonly float[,] _total;
    private readonly int[] _targets;

    /// <param name="inputs">By column, from <see cref="Columns.Standardise"/>.</param>
    /// <param name="targets">By column, centred.</param>
    /// <param name="folds">How many blocks.</param>
    /// <param name="gapRows">Left out after each border, so that no window is shared between blocks.</param>
    public RidgeValidation(float[][] inputs, float[][] targets, int folds, int gapRows)
    {
        int rows = inputs[0].Length;
        float[][] columns = [[.. Enumerable.Repeat(1 / MathF.Sqrt(rows), rows)], .. inputs, .. targets];
        _targets = [.. Enumerable.Range(1 + inputs.Length, targets.Length)];
        _products = [.. Enumerable.Range(0, folds).Select(_ => new float[columns.Length, columns.Length])];
        _total = new float[columns.Length, columns.Length];
        Parallel.For(0, columns.Length, a =>
        {
            for (int fold = 0; fold < folds; fold++)
            {
                Range block = ((fold * rows / folds) + (fold > 0 ? Math.Min(gapRows, rows / folds) : 0))..((fold + 1) * rows / folds);
                for (int b = 0; b <= a; b++)
                {
                    float product = TensorPrimitives.Dot(columns[a].AsSpan(block), columns[b].AsSpan(block));
                    _products[fold][a, b] = _products[fold][b, a] = product;
                    _total[b, a] = _total[a, b] += product;
                }
            }
        });
    }

    public float Correlation(int input, int other) => _total[1 + input, 1 + other];

    /// <summary>The share of the targets' variance that these inputs leave unexplained.</summary>
    public double ErrorOf(IEnumerable<int> inputs)
    {
        int[] used = [0, .. inputs.Select(input => 1 + input)];
        double error = 0, variance = 0;
        foreach (float[,] held in _products)
        {
            Matrix<double> Block(int[] columns, Func<int, int, double> product) =>
                Matrix<double>.Build.Dense(used.Length, columns.Length, (row, column) => product(used[row], columns[column]));
            Matrix<double> weights = Block(used, (a, b) => _total[a, b] - held[a, b] + (a == b ? Penalty : 0))
                .Cholesky().Solve(Block(_targets, (a, b) => _total[a, b] - held[a, b]));
            for (int target = 0; target < _targets.Length; target++)
            {
                int y = _targets[target];
                double[] w = weights.Column(target).AsArray();
                variance += held[y, y];
                error += held[y, y];
                for (int a = 0; a < used.Length; a++)
                {
                    error -= 2 * w[a] * held[used[a], y];
                    for (int b = 0; b < used.Length; b++)
                    {
                        error += w[a] * w[b] * held[used[a], used[b]];
                    }
                }
            }
        }

        return variance > 0 ? error / variance : 1;
    }
}
