namespace EmgForce.Research.Methods.Features;

/// <summary>A named number that describes one channel's window.</summary>
internal sealed record WindowFeature(string Name, Func<ChannelWindow, double> Of)
{
    /// <summary>For ZC and SSC, as a share of the channel's level.</summary>
    private const float Threshold = 0.1f;

    private static readonly float[] BinEdges = [float.NegativeInfinity, -1, -0.25f, 0.25f, 1, float.PositiveInfinity];

    public static WindowFeature[] All { get; } =
    [
        new("rms", window => TimeFeatures.Rms(window.Emg)),
        new("wl", window => TimeFeatures.WaveformLength(window.Emg)),
        new("zc", window => TimeFeatures.ZeroCrossings(window.Emg, Threshold * window.Level)),
        new("ssc", window => TimeFeatures.SlopeSignChanges(window.Emg, Threshold * window.Level)),
        new("iemg", window => TimeFeatures.Iemg(window.Emg)),
        .. BinEdges.Skip(1).Select((to, bin) => new WindowFeature(
            $"hist{bin + 1}", window => TimeFeatures.HistogramShare(window.Emg, BinEdges[bin] * window.Level, to * window.Level))),
        new("skewness", window => TimeFeatures.Skewness(window.Emg)),
        new("kurtosis", window => TimeFeatures.Kurtosis(window.Emg)),
        new("env-mean", window => TimeFeatures.Mean(window.Envelope)),
        new("env-median", window => TimeFeatures.Median(window.Envelope)),
        new("env-max", window => System.Numerics.Tensors.TensorPrimitives.Max(window.Envelope)),
        new("env-sd", window => TimeFeatures.StandardDeviation(window.Envelope)),
        new("mean-freq", window => SpectralFeatures.MeanFrequencyHz(window.Array.Magnitudes[window.Channel], window.Array.RateHz)),
        new("mean-power", window => SpectralFeatures.MeanPower(window.Emg, window.Array.RateHz)),
        new("pc-time", window => window.Array.TimeLoadings[window.Channel]),
        new("pc-freq", window => window.Array.FrequencyLoadings[window.Channel]),
        new("damv", window => TimeFeatures.Damv(window.Emg)),
        new("log-damv", window => TimeFeatures.LogDamv(window.Emg)),
        new("mav", window => TimeFeatures.Mav(window.Emg)),
        new("weighted-mav", window => TimeFeatures.WeightedMav(window.Emg)),
        new("sd", window => TimeFeatures.StandardDeviation(window.Emg)),
        new("root-sum", window => TimeFeatures.SumOfRoots(window.Emg)),
        new("mad", window => TimeFeatures.MedianAbsoluteDeviation(window.Emg)),
        new("iqr", window => TimeFeatures.InterquartileRange(window.Emg)),
        new("mfl", window => TimeFeatures.MaximumFractalLength(window.Emg)),
        new("v-order", window => TimeFeatures.VOrder(window.Emg)),
    ];

    public static WindowFeature[] Kolodko { get; } = Named("rms", "wl", "zc", "ssc");

    public static WindowFeature[] Hajian { get; } = Named(
        "iemg", "zc", "wl", "hist1", "hist2", "hist3", "hist4", "hist5", "skewness", "kurtosis",
        "env-mean", "env-median", "env-max", "env-sd", "mean-freq", "mean-power", "pc-time", "pc-freq");

    public static WindowFeature[] Nayab { get; } =
        Named("damv", "log-damv", "mav", "weighted-mav", "wl", "sd", "rms", "root-sum", "mad", "iemg", "iqr", "mfl", "v-order");

    public static (string Name, WindowFeature[] Features)[] Sets { get; } =
        [("kolodko", Kolodko), ("hajian", Hajian), ("nayab", Nayab), ("all", All)];

    public static WindowFeature[] Named(params IEnumerable<string> names) =>
    [
        .. names.Select(name => Array.Find(All, feature => feature.Name == name) ?? throw new InputException(
            $"There is no feature '{name}'. Choose from: {string.Join(", ", All.Select(feature => feature.Name))}.")),
    ];
}
