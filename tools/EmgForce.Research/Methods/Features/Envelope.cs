namespace EmgForce.Research.Methods.Features;

/// <summary>Rectified EMG through a causal second-order Butterworth low-pass that starts from rest.</summary>
internal static class Envelope
{
    public const double CornerHz = 2;

    /// <summary>The filter undershoots after a sudden stop; that is cut off at 0.</summary>
    public static float[] Of(ReadOnlySpan<float> emg, double rateHz)
    {
        double k = Math.Tan(Math.PI * CornerHz / rateHz), norm = 1 / (1 + (Math.Sqrt(2) * k) + (k * k));
        double gain = k * k * norm, a1 = 2 * ((k * k) - 1) * norm, a2 = (1 - (Math.Sqrt(2) * k) + (k * k)) * norm;
        double first = 0, second = 0;
        float[] envelope = new float[emg.Length];
        for (int i = 0; i < emg.Length; i++)
        {
            double input = gain * Math.Abs(emg[i]), output = input + first;
            (first, second) = ((2 * input) - (a1 * output) + second, input - (a2 * output));
            envelope[i] = (float)Math.Max(output, 0);
        }

        return envelope;
    }
}
