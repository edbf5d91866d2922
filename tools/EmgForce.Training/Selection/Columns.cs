namespace EmgForce.Training.Selection;

internal static class Columns
{
    /// <summary>To mean 0 and length 1, so that a dot product is a correlation. A constant column becomes zeros.</summary>
    public static float[] Standardise(float[] column)
    {
        double mean = column.Average(value => (double)value), length = Math.Sqrt(column.Sum(value => (value - mean) * (value - mean)));
        return Array.ConvertAll(column, value => length > 1e-6 * Math.Abs(mean) ? (float)((value - mean) / length) : 0);
    }

    public static bool IsZero(float[] column) => TensorPrimitives.MaxMagnitude(column) == 0;

    /// <summary>How far a target is above zero, and how far below: other muscles pull each way.</summary>
    public static IEnumerable<float[]> Directions(float[] target) =>
        [Array.ConvertAll(target, value => Math.Max(value, 0)), Array.ConvertAll(target, value => Math.Max(-value, 0))];
}
