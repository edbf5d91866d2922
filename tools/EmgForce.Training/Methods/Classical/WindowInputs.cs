using EmgForce.Training.Methods.Features;

namespace EmgForce.Training.Methods.Classical;

/// <summary>How a model makes its rows of window features.</summary>
/// <param name="Features">Of each channel.</param>
/// <param name="WindowS">The window's length.</param>
/// <param name="Levels">Each channel's RMS in training.</param>
internal sealed record WindowInputs(WindowFeature[] Features, double WindowS, float[] Levels)
{
    public static WindowInputs Learn(TrainingData data, WindowFeature[] features, double ownWindowS) =>
        new(features, data.WindowS ?? ownWindowS, FeatureTable.Levels([.. data.Takes.Select(take => take.Signals.Emg)]));

    public static WindowInputs Read(BinaryReader reader, WindowFeature[] features) =>
        new(features, reader.ReadDouble(), reader.ReadArray<float>());

    public float[][] Of(TrainingData data) => [.. data.Takes.SelectMany(take => Of(take.Signals, take.Positions))];

    public float[][] Of(SignalSet signals, int[] positions)
    {
        // The first sample alone is too short a window, so it gets one of a zero and itself.
        float[][] first = positions is [0, ..]
            ? FeatureTable.Of([.. signals.Emg.Select(channel => new[] { 0, channel[0] })], signals.RateHz, [2], WindowS, Features, Levels)
            : [];
        int[] ends = [.. positions.Skip(first.Length).Select(position => position + 1)];
        return [.. first, .. FeatureTable.Of(signals.Emg, signals.RateHz, ends, WindowS, Features, Levels)];
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(WindowS);
        writer.WriteArray(Levels);
    }
}
