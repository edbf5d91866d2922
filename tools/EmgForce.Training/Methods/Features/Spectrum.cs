using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace EmgForce.Training.Methods.Features;

/// <summary>One-sided spectra of a window without its mean, padded with zeros to a power of two.</summary>
internal static class Spectrum
{
    public static int PaddedLength(int samples) => (int)BitOperations.RoundUpToPowerOf2((uint)samples);

    public static float[] Magnitudes(ReadOnlySpan<float> x)
    {
        var bins = new Complex[PaddedLength(x.Length)];
        double mean = x.ContainsAnyExcept(x[0]) ? TimeFeatures.Mean(x) : x[0];
        for (int i = 0; i < x.Length; i++)
        {
            bins[i] = x[i] - mean;
        }

        Fourier.Forward(bins, FourierOptions.NoScaling);
        float[] magnitudes = new float[(bins.Length / 2) + 1];
        for (int bin = 0; bin < magnitudes.Length; bin++)
        {
            magnitudes[bin] = (float)bins[bin].Magnitude;
        }

        return magnitudes;
    }

    /// <summary>The periodogram's centre of gravity; 0 for a flat window.</summary>
    public static double MeanFrequencyHz(ReadOnlySpan<float> magnitudes, double rateHz)
    {
        double total = 0, moment = 0;
        for (int bin = 0, last = magnitudes.Length - 1; bin <= last; bin++)
        {
            double power = (double)magnitudes[bin] * magnitudes[bin] * (bin == 0 || bin == last ? 1 : 2);
            (total, moment) = (total + power, moment + (power * bin / last));
        }

        return total > 0 ? moment / total * rateHz / 2 : 0;
    }

    /// <summary>The periodogram's mean density, which by Parseval's theorem needs no transform.</summary>
    public static double MeanPower(ReadOnlySpan<float> x, double rateHz)
    {
        double deviation = TimeFeatures.StandardDeviation(x), variance = deviation * deviation * (x.Length - 1) / x.Length;
        int padded = PaddedLength(x.Length);
        return variance * padded / rateHz / ((padded / 2) + 1);
    }
}
