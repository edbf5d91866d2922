namespace EmgForce.Training.Networks;

/// <summary>
/// Images have a row per feature map, and column <c>pixel × Matrix.ColumnBlock + example</c>, with pixels in reading order.
/// </summary>
internal readonly record struct ImageSize(int Height, int Width)
{
    public int Pixels => Height * Width;

    /// <summary>An odd edge is rounded up, so that no channel is dropped.</summary>
    public ImageSize Halved => new((Height + 1) / 2, (Width + 1) / 2);

    public int Column(int y, int x) => ((y * Width) + x) * Matrix.ColumnBlock;
}
