namespace EmgForce.Bench.Reaching;

/// <summary>A disc in a field that runs from -1 to 1 both ways. The cursor starts in the middle.</summary>
/// <param name="Width">Its diameter.</param>
internal sealed record ReachTarget(double X, double Y, double Width)
{
    private static readonly double[] Distances = [0.4, 0.8];
    private static readonly double[] Widths = [0.12, 0.2, 0.3];

    /// <summary>Fitts's index of difficulty, in Shannon's form.</summary>
    public double Bits => Math.Log2(double.Hypot(X, Y) / Width + 1);

    public bool Contains(double x, double y) => double.Hypot(x - X, y - Y) <= Width / 2;

    /// <summary>Mirrored out of each direction that cannot be commanded.</summary>
    internal ReachTarget Avoiding((int X, int Y) barredSigns) =>
        this with { X = X * barredSigns.X > 0 ? -X : X, Y = Y * barredSigns.Y > 0 ? -Y : Y };

    /// <summary>The distances and widths in turn, in directions spread evenly round the circle, shuffled.</summary>
    internal static ReachTarget[] Draw(int seed, int count)
    {
        var random = new Random(seed);
        double turn = random.NextDouble();
        double[] angles = [.. Enumerable.Range(0, count).Select(index => Math.Tau * (index + turn) / count)];
        random.Shuffle(angles);
        ReachTarget[] targets = [.. angles.Select((angle, index) =>
        {
            double distance = Distances[index % Distances.Length];
            return new ReachTarget(distance * Math.Cos(angle), distance * Math.Sin(angle), Widths[index % Widths.Length]);
        })];
        random.Shuffle(targets);
        return targets;
    }
}
