using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace EmgForce.Training.Signals;

/// <summary>One-sided spectra of a window without its mean, padded with zeros to a power of two.</summary>
internal static class Spectrum
{
    public static int PaddedLength(int samples) => (int)BitOperations.RoundUpToPowerOf2((uint)samples);

    public static float[] Magnitudes(ReadOnlySpan<float> x)
    {
        var bins = new Complex[PaddedLength(x.Length)];
        double mean = x.ContainsAnyExcept(x[0]) ? (double)TensorPrimitives.Sum(x) / x.Length : x[0];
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
}
