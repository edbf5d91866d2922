namespace EmgForce.Research.Selection;

/// <summary>The published scores of one muscle's channels. None of them looks at the targets. More is better.</summary>
internal static class ChannelScores
{
    private const double SpectrumS = 0.5;
    private const double LeastCorrelation = 1e-6;

    public static double[] Pcr(TrainingData data, int[] muscle) =>
        Pcr([.. muscle.Select(channel => Windows(data, channel, TrainingData.HopS, window => window))]);

    /// <summary>The mean spectral density is proportional to the variance. A flat channel scores 0, and is nobody's neighbour.</summary>
    public static double[] Pcr(float[][] emg)
    {
        double[] power = Array.ConvertAll(emg, channel => Math.Pow(TimeFeatures.StandardDeviation(channel), 2));
        float[][] unit = Array.ConvertAll(emg, Columns.Standardise);
        int[] live = [.. Enumerable.Range(0, emg.Length).Where(channel => power[channel] > 0)];
        double Correlation(int channel) => live.Where(other => other != channel)
            .Select(other => (double)Math.Abs(TensorPrimitives.Dot(unit[channel], unit[other]))).DefaultIfEmpty(1).Average();
        return [.. power.Select((own, channel) => own > 0 ? own / power.Max() / Math.Max(LeastCorrelation, Correlation(channel)) : 0)];
    }

    public static double[] PcaInTime(TrainingData data, int[] muscle) => Loadings(muscle, channel =>
    [
        .. data.Takes.SelectMany(take =>
        {
            float[] envelope = Envelope.Of(take.Signals.Emg[channel], data.RateHz);
            return take.Positions.Select(position => envelope[position]);
        }),
    ]);

    public static double[] PcaInFrequency(TrainingData data, int[] muscle) =>
        Loadings(muscle, channel => Windows(data, channel, SpectrumS, window => Spectrum.Magnitudes(window)));

    private static double[] Loadings(int[] muscle, Func<int, float[]> column) =>
        Array.ConvertAll(PrincipalComponent.Loadings([.. muscle.AsParallel().AsOrdered().Select(column)]), weight => (double)weight);

    /// <summary>Abutting windows that end at useful positions, each changed, and then all joined.</summary>
    private static float[] Windows(TrainingData data, int channel, double windowS, Func<float[], float[]> change) =>
    [
        .. data.Takes.SelectMany(take => take.Positions.Chunk((int)Math.Round(windowS / TrainingData.HopS)).SelectMany(positions =>
        {
            float[] window = new float[(int)Math.Round(windowS * data.RateHz)];
            SignalSet.CopyWindow(take.Signals.Emg[channel], positions[^1], window);
            return change(window);
        })),
    ];
}
