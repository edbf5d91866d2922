namespace EmgForce.Research.Methods.Neural;

/// <summary>What the training data decide about a network, apart from its weights.</summary>
/// <param name="RateHz">Of the EMG.</param>
/// <param name="ImuAxes">0 if there is no IMU, or the method does not use it.</param>
/// <param name="Targets">How many.</param>
/// <param name="Extractor">The window and the channels' levels, and the features for a network that takes those.</param>
internal sealed record NetworkShape(double RateHz, int ImuAxes, int Targets, FeatureExtractor Extractor)
{
    public int Channels => Extractor.Levels.Length;

    /// <summary>In samples.</summary>
    public int Window => Math.Max(2, (int)Math.Round(Extractor.WindowS * RateHz));

    public static NetworkShape Read(BinaryReader reader)
    {
        var shape = new NetworkShape(reader.ReadDouble(), reader.ReadInt32(), reader.ReadInt32(), FeatureExtractor.Read(reader));
        return shape is { RateHz: >= 1, ImuAxes: >= 0 and <= 9, Targets: > 0, Channels: > 0 and <= Recordings.Limits.Signals }
            && shape.RateHz == ConditioningDesign.RateFor(shape.RateHz) ? shape : throw new InvalidDataException();
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(RateHz);
        writer.Write(ImuAxes);
        writer.Write(Targets);
        Extractor.Write(writer);
    }
}
