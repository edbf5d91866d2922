namespace EmgForce.Research.Methods.Features;

/// <summary>One window of all the channels. What several features share is worked out once, and only if asked for.</summary>
internal sealed class ArrayWindow(float[][] emg, Lazy<float[][]> envelopes, Range samples, double rateHz)
{
    private float[][]? _magnitudes;
    private float[]? _timeLoadings;
    private float[]? _frequencyLoadings;

    public double RateHz => rateHz;

    public float[][] Magnitudes => _magnitudes ??= Array.ConvertAll(emg, channel => Spectrum.Magnitudes(channel.AsSpan(samples)));

    public float[] TimeLoadings =>
        _timeLoadings ??= PrincipalComponent.Loadings(Array.ConvertAll(envelopes.Value, channel => channel[samples]));

    public float[] FrequencyLoadings => _frequencyLoadings ??= PrincipalComponent.Loadings(Magnitudes);

    public ReadOnlySpan<float> Emg(int channel) => emg[channel].AsSpan(samples);

    public ReadOnlySpan<float> Envelope(int channel) => envelopes.Value[channel].AsSpan(samples);
}

/// <param name="Array">The window of all the channels.</param>
/// <param name="Channel">Which one of them.</param>
/// <param name="Level">Its RMS over the training data, which sets thresholds and bins.</param>
internal readonly record struct ChannelWindow(ArrayWindow Array, int Channel, float Level)
{
    public ReadOnlySpan<float> Emg => Array.Emg(Channel);

    public ReadOnlySpan<float> Envelope => Array.Envelope(Channel);
}
