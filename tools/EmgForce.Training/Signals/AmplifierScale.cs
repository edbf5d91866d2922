using EmgForce.Devices.Ads1299;
using EmgForce.Simulation.Chips;

namespace EmgForce.Training.Signals;

/// <summary>Decides once, in training, how a recording's numbers map to the converter's counts.</summary>
internal static class AmplifierScale
{
    /// <summary>The ADS1299 at gain 24.</summary>
    public const double VoltsPerCount = 4.5 / 24 / (1 << 23);

    private const double FullScaleVolts = 4.5 / 24;

    // Surface EMG at the skin, as the RMS change per sample on the strongest channel.
    private const double WeakestVolts = 0.5e-6;
    private const double TypicalVolts = 150e-6;
    private const double StrongestVolts = 5e-3;

    /// <param name="files">Each file's EMG signals, in the same order.</param>
    /// <param name="amplifier">If known, its own counts are kept whatever they look like.</param>
    /// <returns>A description of each channel, and whether the numbers had to be rescaled.</returns>
    public static (ChannelDescription[] Channels, bool Rescaled) Choose(
        IReadOnlyList<IReadOnlyList<Signal>> files, ChipKind amplifier = ChipKind.Unknown)
    {
        double activity = 0, peak = 0;
        foreach (IReadOnlyList<Signal> emg in files)
        {
            foreach ((Signal signal, Signal first) in emg.Zip(files[0]))
            {
                double toVolts = (Units.VoltsPer(first.Unit) ?? 1) * Matching.UnitRatio(signal.Unit, first.Unit);
                ReadOnlySpan<float> samples = signal.Samples;
                peak = Math.Max(peak, toVolts * Math.Abs(TensorPrimitives.MaxMagnitude(samples)));
                activity = Math.Max(activity, toVolts * RmsStep(samples));
            }
        }

        bool known = amplifier != ChipKind.Unknown;
        double voltsPerCount = known ? SimulatedFrontEnd.VoltsPerCountOf(amplifier) : VoltsPerCount;
        bool atElectrodes = files[0].All(signal => Units.VoltsPer(signal.Unit) is not null)
            && (known || (activity is >= WeakestVolts and <= StrongestVolts && peak <= 2 * FullScaleVolts));
        double gain = atElectrodes || activity == 0 ? 1 : Math.Min(TypicalVolts / activity, FullScaleVolts / 2 / peak);
        ChannelDescription[] channels = [.. files[0].Select(signal =>
            new ChannelDescription(signal.Label, signal.Unit, gain * (Units.VoltsPer(signal.Unit) ?? 1) / voltsPerCount))];
        return (channels, !atElectrodes);
    }

    private static double RmsStep(ReadOnlySpan<float> samples)
    {
        double sum = 0;
        for (int index = 1; index < samples.Length; index++)
        {
            double step = (double)samples[index] - samples[index - 1];
            sum += step * step;
        }

        return Math.Sqrt(sum / samples.Length);
    }
}
