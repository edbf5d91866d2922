namespace EmgForce.Research.Methods.Neural;

/// <summary>One view of a window, as an image with a column per channel or axis, and its published filters.</summary>
internal sealed record Modality(
    Func<NetworkShape, ImageSize> Size,
    Func<SignalSet, float[][]> Source,
    Func<float[], float[]> Transform,
    int Side,
    int[] Filters)
{
    /// <summary>The EMG has an RMS of 1 over all channels. This is well under its power at rest.</summary>
    private const float PowerFloor = 1e-5f;

    public static Modality Time { get; } =
        new(shape => new(shape.Window, shape.Channels), signals => signals.Emg, window => window, Side: 3, Filters: [16, 16]);

    public static Modality Frequency { get; } = Time with
    {
        Size = shape => new((Spectrum.PaddedLength(shape.Window) / 2) + 1, shape.Channels),
        Transform = window =>
            Array.ConvertAll(Spectrum.Magnitudes(window), size => MathF.Log(PowerFloor + (size * size / window.Length))),
    };

    public static Modality Imu { get; } =
        new(shape => new(shape.Window, shape.ImuAxes), signals => signals.Imu, window => window, Side: 2, Filters: [32, 64]);

    /// <summary>Draws the window that ends at a position, from the start of an image that may be wider than its own.</summary>
    public void Draw(NetworkShape shape, SignalSet signals, int position, Span<float> image, int imageWidth)
    {
        float[] window = new float[shape.Window];
        for (int x = 0, width = Size(shape).Width; x < width; x++)
        {
            SignalSet.CopyWindow(Source(signals)[x], position, window);
            float[] column = Transform(window);
            for (int y = 0; y < column.Length; y++)
            {
                image[(y * imageWidth) + x] = column[y];
            }
        }
    }
}
