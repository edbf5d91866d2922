namespace EmgForce.Training.Fitting.Trees;

/// <summary>Rows with each input reduced to the number of its quantile, so that finding a split needs no sorting.</summary>
internal sealed class BinnedRows
{
    public const int Bins = 64;

    private const int MostSampled = 4096;

    public BinnedRows(IReadOnlyList<float[]> rows)
    {
        var random = new Random(1);
        float[][] sample = rows.Count <= MostSampled
            ? [.. rows]
            : [.. Enumerable.Range(0, MostSampled).Select(_ => rows[random.Next(rows.Count)])];
        Edges = new float[rows[0].Length][];
        Columns = new byte[Edges.Length][];
        Parallel.For(0, Edges.Length, input =>
        {
            float[] edges = Edges[input] = EdgesOf(Array.ConvertAll(sample, row => row[input]));
            byte[] column = Columns[input] = new byte[rows.Count];
            for (int row = 0; row < column.Length; row++)
            {
                int found = edges.AsSpan().BinarySearch(rows[row][input]);
                column[row] = (byte)(found < 0 ? ~found : found);
            }
        });
    }

    /// <summary>By input and then bin, the largest value that belongs to it. The last bin has none.</summary>
    public float[][] Edges { get; }

    /// <summary>The bins, by input and then row.</summary>
    public byte[][] Columns { get; }

    /// <summary>Each edge lies midway between two values, and closes a bin as soon as that has its share.</summary>
    private static float[] EdgesOf(float[] values)
    {
        Array.Sort(values);
        var edges = new List<float>();
        for (int at = 1, start = 0; at < values.Length; at++)
        {
            if (values[at] > values[at - 1] && (at - start) * (Bins - edges.Count) >= values.Length - start)
            {
                edges.Add(Math.Min((values[at - 1] / 2) + (values[at] / 2), MathF.BitDecrement(values[at])));
                start = at;
            }
        }

        return [.. edges];
    }
}
