namespace EmgForce.Research.Methods.Classical;

/// <summary>Standardises rows for a kernel, so that their mean squared length is at most 1.</summary>
/// <param name="Knees">By input, where asinh turns from linear to logarithmic; 0 leaves the input as it is.</param>
/// <param name="Means">By input.</param>
/// <param name="Gains">By input.</param>
internal sealed record RowScaling(double[] Knees, double[] Means, double[] Gains)
{
    /// <summary>Of an input's mean.</summary>
    private const double KneeShare = 0.3;

    /// <summary>In standard deviations. An artefact beyond this would swamp a polynomial kernel.</summary>
    private const double Limit = 6;

    /// <param name="rows">From training.</param>
    /// <param name="compresses">By input, whether it is an amplitude to be put on a logarithmic scale.</param>
    public static RowScaling Learn(float[][] rows, Func<int, bool> compresses)
    {
        double[] knees =
            [.. rows[0].Select((_, input) => compresses(input) ? KneeShare * rows.Average(row => (double)row[input]) : 0)];
        (double Mean, double Gain)[] scales =
            [.. knees.Select((knee, input) =>
                StandardColumns.ScaleOf(Array.ConvertAll(rows, row => Compress(row[input], knee))))];
        return new(knees, [.. scales.Select(scale => scale.Mean)], [.. scales.Select(scale => scale.Gain)]);
    }

    public static RowScaling Read(BinaryReader reader) =>
        new(reader.ReadArray<double>(), reader.ReadArray<double>(), reader.ReadArray<double>());

    public float[][] Apply(float[][] rows) => Array.ConvertAll(rows, row =>
    {
        float[] scaled = new float[row.Length];
        for (int input = 0; input < row.Length; input++)
        {
            double standard = (Compress(row[input], Knees[input]) - Means[input]) * Gains[input];
            scaled[input] = (float)(Math.Clamp(standard, -Limit, Limit) / Math.Sqrt(row.Length));
        }

        return scaled;
    });

    public void Write(BinaryWriter writer) => Array.ForEach([Knees, Means, Gains], writer.WriteArray);

    private static double Compress(double value, double knee) => knee > 0 ? Math.Asinh(value / knee) : value;
}
