namespace EmgForce.Research.Methods.Neural;

/// <summary>Takes rows to and from a network's units: deviations from the training mean.</summary>
internal sealed record ColumnScale(float[] Means, float[] Deviations)
{
    /// <summary>Keeps an artefact from driving a network far outside what it has seen.</summary>
    private const float Limit = 10;

    public static ColumnScale Of(float[][] rows)
    {
        double[] sums = new double[rows[0].Length], squares = new double[sums.Length];
        foreach (float[] row in rows)
        {
            for (int at = 0; at < row.Length; at++)
            {
                double offset = row[at] - rows[0][at];
                sums[at] += offset / rows.Length;
                squares[at] += offset * offset / rows.Length;
            }
        }

        return new(
            [.. sums.Select((mean, at) => (float)(mean + rows[0][at]))],
            [.. sums.Select((mean, at) => (float)Math.Sqrt(Math.Max(0, squares[at] - (mean * mean))))]);
    }

    public static ColumnScale Read(BinaryReader reader) => new(reader.ReadArray<float>(), reader.ReadArray<float>());

    public static void SetColumn(Matrix batch, int column, float[] row)
    {
        float[] values = batch.Values;
        for (int at = 0, stride = batch.Columns; at < row.Length; at++, column += stride)
        {
            values[column] = row[at];
        }
    }

    /// <summary>In place. What never varied in training becomes 0.</summary>
    public void Standardise(float[] row)
    {
        for (int at = 0; at < row.Length; at++)
        {
            row[at] = Deviations[at] > 0 ? Math.Clamp((row[at] - Means[at]) / Deviations[at], -Limit, Limit) : 0;
        }
    }

    public double Restore(int at, double standardised) => Means[at] + (standardised * Deviations[at]);

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(Means);
        writer.WriteArray(Deviations);
    }
}
