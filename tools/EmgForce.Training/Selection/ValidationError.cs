namespace EmgForce.Training.Selection;

/// <summary>
/// Judges any set of channels by a ridge fit from their envelopes and log envelopes to each direction of each target.
/// </summary>
internal sealed class ValidationError
{
    private const int Folds = 4;
    private const int WindowBlocks = 15;
    private const int LeastStrideBlocks = 3;
    private const int MostRows = 8000;
    private const double CopyLikeness = 0.99999;

    private readonly RidgeValidation _ridge;

    public ValidationError(IReadOnlyList<Envelopes> files)
    {
        int stride = Math.Max(LeastStrideBlocks, 1 + (files.Sum(file => file.Useful.Length) / MostRows));
        (Envelopes File, int Block)[] rows =
            [.. files.SelectMany(file => file.Useful.Where((_, index) => index % stride == 0), (file, block) => (file, block))];
        float[][][] features = [.. Enumerable.Range(0, files[0].Levels.Length).Select(channel => Features(
            [.. rows.Select(row => TensorPrimitives.Sum(row.File.Levels[channel].AsSpan(row.Block + 1 - WindowBlocks, WindowBlocks)))]))];
        float[][] targets =
            [.. Enumerable.Range(0, files[0].Dofs).SelectMany(dof => Weighted([.. rows.Select(row => row.File.Target(dof, row.Block))]))];
        _ridge = new RidgeValidation([.. features.SelectMany(pair => pair)], targets, Folds, gapRows: 0);

        float Likeness(int one, int other) => _ridge.Correlation(2 * one, 2 * other);
        Live = [.. features.Select((pair, channel) =>
            !Columns.IsZero(pair[0]) && !Enumerable.Range(0, channel).Any(other => Likeness(channel, other) > CopyLikeness))];
    }

    /// <summary>Per channel, whether its activity varies, and is no copy of an earlier one's.</summary>
    public bool[] Live { get; }

    /// <summary>The share of the targets' variance that these channels leave unexplained.</summary>
    public double Of(IEnumerable<int> channels) => _ridge.ErrorOf(channels.SelectMany(channel => new[] { 2 * channel, (2 * channel) + 1 }));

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
