namespace EmgForce.Research.Methods.Features;

/// <summary>Features of the periodogram that <see cref="Spectrum"/> gives.</summary>
internal static class SpectralFeatures
{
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
        int padded = Spectrum.PaddedLength(x.Length);
        return variance * padded / rateHz / ((padded / 2) + 1);
    }
}
