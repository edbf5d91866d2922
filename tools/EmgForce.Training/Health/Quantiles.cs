namespace EmgForce.Training.Health;

internal sealed class Quantiles(IEnumerable<float> values)
{
    private const int MostPicks = 20_000;
    private const double GoldenFraction = 0.6180339887498949;

    private readonly float[] _sorted = [.. values.Order()];

    /// <summary>Indices that stand for a long signal. Even steps could fall in time with the mains or with a repeat.</summary>
    public static int[] Picks(int count) => count <= MostPicks
        ? [.. Enumerable.Range(0, count)]
        : [.. Enumerable.Range(0, MostPicks).Select(pick => (int)(pick * GoldenFraction % 1 * count))];

    public double At(double share) => _sorted[(int)Math.Round(share * (_sorted.Length - 1))];
}
