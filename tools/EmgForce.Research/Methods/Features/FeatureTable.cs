namespace EmgForce.Research.Methods.Features;

/// <summary>Features of causal windows, as rows: all the features of the first channel, then those of the next.</summary>
internal static class FeatureTable
{
    /// <summary>Each channel's RMS over the training files, and never 0. A model keeps these for the files that it meets later.</summary>
    public static float[] Levels(IReadOnlyList<float[][]> files) =>
    [
        .. files[0].Select((_, channel) => (float)Math.Max(
            TimeFeatures.Floor,
            Math.Sqrt(
                files.Sum(emg => (double)TensorPrimitives.SumOfSquares(emg[channel])) / files.Sum(emg => (double)emg[channel].Length)))),
    ];

    /// <param name="emg">Filtered, by channel.</param>
    /// <param name="rateHz">Of the EMG.</param>
    /// <param name="ends">For each row, how many samples have arrived: at least two.</param>
    /// <param name="windowS">A window is cut short by the start of the file.</param>
    /// <param name="features">For every channel.</param>
    /// <param name="levels">From <see cref="Levels"/>.</param>
    public static float[][] Of(
        float[][] emg, double rateHz, IReadOnlyList<int> ends, double windowS, IReadOnlyList<WindowFeature> features, float[] levels)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(levels.Length, emg.Length);
        int length = Math.Max(2, (int)Math.Round(windowS * rateHz));
        var envelopes = new Lazy<float[][]>(() => Array.ConvertAll(emg, channel => Envelope.Of(channel, rateHz)));
        float[][] rows = new float[ends.Count][];
        Parallel.For(0, rows.Length, index =>
        {
            var window = new ArrayWindow(emg, envelopes, Math.Max(0, ends[index] - length)..ends[index], rateHz);
            float[] row = rows[index] = new float[emg.Length * features.Count];
            for (int column = 0; column < row.Length; column++)
            {
                (int channel, int feature) = Math.DivRem(column, features.Count);
                row[column] = (float)features[feature].Of(new ChannelWindow(window, channel, levels[channel]));
            }
        });
        return rows;
    }
}
