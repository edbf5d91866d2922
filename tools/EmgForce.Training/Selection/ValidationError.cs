using MathNet.Numerics.LinearAlgebra;

namespace EmgForce.Training.Selection;

/// <summary>
/// Judges any set of channels by a ridge fit from their envelopes and log envelopes to each direction of each target, with
/// unbroken stretches held out in turn. The products of the columns are summed once, so a judgement does not read the data.
/// </summary>
internal sealed class ValidationError
{
    private const int Folds = 4;
    private const int WindowBlocks = 15;
    private const int LeastStrideBlocks = 3;
    private const int MostRows = 8000;
    private const double Penalty = 1e-3;
    private const double CopyLikeness = 0.99999;

    /// <summary>Per fold, the products of all columns: the constant, two per channel, and then the targets.</summary>
    private readonly float[][,] _products;
    private readonly float[,] _total;
    private readonly int[] _targets;

    public ValidationError(IReadOnlyList<Envelopes> files)
    {
        int stride = Math.Max(LeastStrideBlocks, 1 + (files.Sum(file => file.Useful.Length) / MostRows));
        (Envelopes File, int Block)[] rows =
            [.. files.SelectMany(file => file.Useful.Where((_, index) => index % stride == 0), (file, block) => (file, block))];
        float[][][] features = [.. Enumerable.Range(0, files[0].Levels.Length).Select(channel => Features(
            [.. rows.Select(row => TensorPrimitives.Sum(row.File.Levels[channel].AsSpan(row.Block + 1 - WindowBlocks, WindowBlocks)))]))];
        float[][] targets =
            [.. Enumerable.Range(0, files[0].Dofs).SelectMany(dof => Weighted([.. rows.Select(row => row.File.Target(dof, row.Block))]))];
        float[][] columns = [[.. rows.Select(_ => 1 / MathF.Sqrt(rows.Length))], .. features.SelectMany(pair => pair), .. targets];
        _targets = [.. Enumerable.Range(columns.Length - targets.Length, targets.Length)];
        _products = [.. Enumerable.Range(0, Folds).Select(_ => new float[columns.Length, columns.Length])];
        _total = new float[columns.Length, columns.Length];
        Parallel.For(0, columns.Length, a =>
        {
            for (int fold = 0; fold < Folds; fold++)
            {
                Range stretch = (fold * rows.Length / Folds)..((fold + 1) * rows.Length / Folds);
                for (int b = 0; b <= a; b++)
                {
                    float product = TensorPrimitives.Dot(columns[a].AsSpan(stretch), columns[b].AsSpan(stretch));
                    _products[fold][a, b] = _products[fold][b, a] = product;
                    _total[b, a] = _total[a, b] += product;
                }
            }
        });
        float Likeness(int one, int other) => _total[1 + (2 * one), 1 + (2 * other)];
        Live = [.. features.Select((pair, channel) =>
            !Columns.IsZero(pair[0]) && !Enumerable.Range(0, channel).Any(other => Likeness(channel, other) > CopyLikeness))];
    }

    /// <summary>Per channel, whether its activity varies, and is no copy of an earlier one's.</summary>
    public bool[] Live { get; }

    /// <summary>The share of the targets' variance that these channels leave unexplained.</summary>
    public double Of(IEnumerable<int> channels)
    {
        int[] used = [0, .. channels.SelectMany(channel => new[] { 1 + (2 * channel), 2 + (2 * channel) })];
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

    private static float[][] Features(float[] levels)
    {
        // Bounded both ways, so that a knock or a dropout does not decide the matter.
        float top = (float)levels.LowerQuantile(0.995), floor = Math.Max(top / 1000, float.Epsilon);
        float[] bounded = Array.ConvertAll(levels, level => Math.Max(Math.Min(level, top), floor));
        return [Columns.Standardise(bounded), Columns.Standardise(Array.ConvertAll(bounded, MathF.Log))];
    }

    /// <summary>Every DoF counts alike, and a direction that is only noise about zero counts for next to nothing.</summary>
    private static IEnumerable<float[]> Weighted(float[] target)
    {
        static float[] Centred(float[] column)
        {
            float mean = column.Average();
            return Array.ConvertAll(column, value => value - mean);
        }

        float length = TensorPrimitives.Norm(Centred(target));
        return length > 0 ? Columns.Directions(target).Select(part => Array.ConvertAll(Centred(part), value => value / length)) : [];
    }
}
