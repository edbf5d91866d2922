using MathNet.Numerics.Statistics;

namespace EmgForce.Training.Health;

/// <summary>What one raw EMG channel looks like. Levels are RMS from 20 to 450 Hz, in the channel's unit.</summary>
/// <param name="Quiet">In the quietest tenth of the recording, without hum.</param>
/// <param name="Active">In the busiest tenth, without hum.</param>
/// <param name="Hum">In the quietest tenth: what stands out at 50 and 60 Hz and at their doubles.</param>
/// <param name="ClippedShare">Of the samples, those that stay at the highest or lowest value.</param>
/// <param name="FlatShare">Of the samples, those in runs of one value that last 0.1 s or more.</param>
internal sealed record ChannelQuality(double Quiet, double Active, double Hum, double ClippedShare, double FlatShare)
{
    private const int MostWindows = 200;
    private const int LowestRateHz = 100;
    private const int FewestRailVisits = 5;
    private static readonly int[] LinesHz = [50, 60, 100, 120];

    public double? ContrastDb => Quiet > 0 ? 20 * Math.Log10(Active / Quiet) : null;

    /// <summary>The strongest of the lines that make up <see cref="Hum"/>.</summary>
    public int HumHz { get; private init; }

    public bool IsFlat => FlatShare > 0.05;

    public bool Clips => ClippedShare > 0.001 && FlatShare < 1;

    public bool Hums => Hum > 3 * Quiet && Hum > 0.1 * Active;

    public IEnumerable<string> Concerns =>
        new[] { IsFlat ? "flat" : null, Clips ? "clips" : null, Hums ? "hum" : null, ContrastDb < 6 ? "little activity" : null }
            .OfType<string>();

    public static ChannelQuality Of(Signal signal)
    {
        float[] samples = signal.Samples;
        (double clipped, double flat) = Stuck(samples, signal.RateHz);
        if (signal.RateHz < LowestRateHz)
        {
            return new ChannelQuality(0, 0, 0, clipped, flat);
        }

        int length = Spectrum.PaddedLength((int)(signal.RateHz / 2));
        double binHz = signal.RateHz / length;
        int[] band = [.. Enumerable.Range(0, length / 2).Where(bin => bin * binHz is >= 20 and <= 450)];
        ILookup<int, int> lines = band.ToLookup(bin => LinesHz.FirstOrDefault(hz => Math.Abs((bin * binHz) - hz) < 2 * binHz));
        double[][] spectra = [.. Spectra(samples, length).OrderBy(power => lines[0].Sum(bin => power[bin]))];
        int tenth = Math.Max(1, spectra.Length / 10);

        (double Emg, double Hum, int HumHz) Levels(double[][] windows)
        {
            double Power(int bin) => windows.Average(power => power[bin]);
            double Floor(int hz) => lines[0].OrderBy(bin => Math.Abs((bin * binHz) - hz)).Take(8).Select(Power).Median();
            double Line(int hz) => Math.Max(0, lines[hz].Sum(Power) - (lines[hz].Count() * Floor(hz)));
            double hum = LinesHz.Sum(Line);
            return (Math.Sqrt(Math.Max(0, band.Sum(Power) - hum)), Math.Sqrt(hum), LinesHz.MaxBy(Line));
        }

        (double quiet, double hum, int humHz) = Levels(spectra[..tenth]);
        return new ChannelQuality(quiet, Levels(spectra[^tenth..]).Emg, hum, clipped, flat) { HumHz = humHz };
    }

    /// <summary>Of evenly spread Hann windows, scaled so that the bins add up to the mean square.</summary>
    private static IEnumerable<double[]> Spectra(float[] samples, int length)
    {
        int count = Math.Clamp(samples.Length / length, 1, MostWindows);
        double[] taper = MathNet.Numerics.Window.HannPeriodic(length);
        double scale = 2 / (length * taper.Sum(weight => weight * weight));
        for (int window = 0; window < count; window++)
        {
            float[] part = [.. samples.Skip((int)((long)window * samples.Length / count)).Take(length)];
            double mean = part.Average(sample => (double)sample);
            float[] tapered = [.. taper.Select((weight, n) => n < part.Length ? (float)(weight * (part[n] - mean)) : 0)];
            yield return [.. Spectrum.Magnitudes(tapered).Select(magnitude => scale * magnitude * magnitude)];
        }
    }

    private static (double Clipped, double Flat) Stuck(float[] samples, double rateHz)
    {
        float low = samples.Min(), high = samples.Max();
        double clipped = 0, flat = 0, visits = 0;
        for (int from = 0, to = 1; to <= samples.Length; to++)
        {
            if (to == samples.Length || samples[to] != samples[from])
            {
                int run = to - from;
                bool atRail = run > 1 && (samples[from] == low || samples[from] == high);
                (clipped, visits) = atRail ? (clipped + run, visits + 1) : (clipped, visits);
                flat += run >= 0.1 * rateHz ? run : 0;
                from = to;
            }
        }

        // Any signal has a highest value, and may hold it for a moment.
        clipped = visits < FewestRailVisits && clipped < 0.1 * rateHz ? 0 : clipped;
        return (clipped / samples.Length, flat / samples.Length);
    }
}
