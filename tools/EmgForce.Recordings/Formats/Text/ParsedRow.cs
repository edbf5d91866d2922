namespace EmgForce.Recordings.Formats.Text;

/// <summary>A line's cells, before it is known to be a sound row.</summary>
internal sealed class ParsedRow(int width)
{
    /// <summary>NaN where a cell holds no number.</summary>
    public double[] Values { get; } = new double[width];

    public List<(int Column, string Text)> Texts { get; } = [];

    public int Cells { get; set; }

    public int Line { get; set; }

    public bool HasNumbers => Values.Take(Cells).Any(double.IsFinite);
}
