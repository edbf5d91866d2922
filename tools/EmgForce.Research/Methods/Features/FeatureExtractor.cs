namespace EmgForce.Research.Methods.Features;

/// <summary>What a fitted model keeps in order to make the same <see cref="FeatureTable"/> of any file.</summary>
internal sealed record FeatureExtractor(WindowFeature[] Features, double WindowS, float[] Levels)
{
    public const int LongestWindowMs = 1000;

    /// <summary>With the method's own features and window, unless the data name others.</summary>
    public static FeatureExtractor For(TrainingData data, WindowFeature[] ownFeatures, double ownWindowS) => new(
        data.Features is { } names ? WindowFeature.Named(names) : ownFeatures,
        data.WindowS ?? ownWindowS,
        FeatureTable.Levels([.. data.Takes.Select(take => take.Signals.Emg)]));

    public static FeatureExtractor Read(BinaryReader reader)
    {
        var read = new FeatureExtractor(
            WindowFeature.Named(reader.ReadString().Split(',')), reader.ReadDouble(), reader.ReadArray<float>());
        return read.WindowS is > 0 and <= LongestWindowMs / 1000.0 ? read : throw new InvalidDataException();
    }

    public float[][] Rows(SignalSet signals, int[] positions)
    {
        // The first sample alone is too short a window, so it gets one of a zero and itself.
        int early = positions.Count(position => position == 0);
        float[][] Table(float[][] emg, int[] ends) => FeatureTable.Of(emg, signals.RateHz, ends, WindowS, Features, Levels);
        return
        [
            .. Table([.. signals.Emg.Select(channel => new[] { 0, channel[0] })], [.. Enumerable.Repeat(2, early)]),
            .. Table(signals.Emg, [.. positions.Skip(early).Select(position => position + 1)]),
        ];
    }

    /// <summary>In the order of <see cref="TrainingData.Targets"/>.</summary>
    public float[][] Rows(TrainingData data) => [.. data.Takes.SelectMany(take => Rows(take.Signals, take.Positions))];

    public void Write(BinaryWriter writer)
    {
        writer.Write(string.Join(',', Features.Select(feature => feature.Name)));
        writer.Write(WindowS);
        writer.WriteArray(Levels);
    }
}
