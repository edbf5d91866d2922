namespace EmgForce.Training.Methods.Features;

/// <summary>What a fitted model keeps in order to make the same <see cref="FeatureTable"/> of any file.</summary>
internal sealed record FeatureExtractor(WindowFeature[] Features, double WindowS, float[] Levels)
{
    /// <summary>With the method's own features and window, unless the data name others.</summary>
    public static FeatureExtractor For(TrainingData data, WindowFeature[] ownFeatures, double ownWindowS) => new(
        data.Features is { } names ? WindowFeature.Named(names) : ownFeatures,
        data.WindowS ?? ownWindowS,
        FeatureTable.Levels([.. data.Takes.Select(take => take.Signals.Emg)]));

    public static FeatureExtractor Read(BinaryReader reader) =>
        new(WindowFeature.Named(reader.ReadString().Split(',')), reader.ReadDouble(), reader.ReadArray<float>());

    public float[][] Rows(SignalSet signals, int[] positions) =>
        FeatureTable.Of(signals.Emg, signals.RateHz, Array.ConvertAll(positions, at => Math.Max(2, at + 1)), WindowS, Features, Levels);

    /// <summary>In the order of <see cref="TrainingData.Targets"/>.</summary>
    public float[][] Rows(TrainingData data) => [.. data.Takes.SelectMany(take => Rows(take.Signals, take.Positions))];

    public void Write(BinaryWriter writer)
    {
        writer.Write(string.Join(',', Features.Select(feature => feature.Name)));
        writer.Write(WindowS);
        writer.WriteArray(Levels);
    }
}
