namespace EmgForce.Training.Signals;

/// <summary>Chooses the hop, filters and thresholds.</summary>
internal static class SignalDesign
{
    private const double HopS = 0.025;

    /// <summary>The stock profile cannot afford to decide more often, on a classic ESP32 and on a quicker one.</summary>
    private const double LeanHopS = 0.064, QuickLeanHopS = 0.048;
    private const double SettleS = 0.4;
    private const double LowEdgeHz = 20;
    private const double HighEdgeHz = 450;

    /// <summary>A wide band can spare more of itself for mains that is a little off.</summary>
    private const double WideNotchHz = 6;
    private const int MostOwnHarmonics = 3;

    /// <summary>ZC and SSC ignore steps below this share of a channel's mean step.</summary>
    private const double ThresholdShare = 0.02;

    public static int HopSamples(int rateHz, bool lean = false, bool quick = false) =>
        (int)Math.Round((!lean ? HopS : quick ? QuickLeanHopS : LeanHopS) * rateHz);

    public static int SettleHops(SignalPlan plan) => (int)(SettleS * plan.RateHz / plan.HopSamples);

    /// <summary>A desktop model's file names only its notches, so this must never change.</summary>
    /// <param name="rateHz">Of the samples.</param>
    /// <param name="notchesHz">The mains, and then its harmonics, of which the first two or three are used.</param>
    public static FilterSection[] FilterForOneMains(int rateHz, int[] notchesHz)
    {
        FilterSection highPass = FilterDesign.HighPass(LowEdgeHz, rateHz);
        FilterSection[] notches = [.. notchesHz.Take(4 - LowPass(rateHz).Length).Select(hz => FilterDesign.Notch(hz, rateHz))];
        return [highPass, notches[0], highPass, .. notches[1..], .. LowPass(rateHz)];
    }

    public static FilterSection[] Filter(int rateHz, Mains mains)
    {
        FilterSection highPass = FilterDesign.HighPass(LowEdgeHz, rateHz);

        // The wearer may travel, so both mains are removed, with the third harmonics that rectifiers make.
        double widthHz = rateHz > 2 * HighEdgeHz ? WideNotchHz : FilterDesign.NotchWidthHz;
        int[] thirdsHz = [.. new[] { 3 * mains.Hz, 3 * mains.OtherHz }.Where(hz => 2 * hz < rateHz)];
        FilterSection[] always =
        [
            highPass,
            FilterDesign.Notch(mains.Hz, rateHz, widthHz),

            // The second high-pass keeps motion artefacts out.
            highPass,
            FilterDesign.Notch(mains.OtherHz, rateHz, widthHz),
            .. thirdsHz.Select(hz => FilterDesign.Notch(hz, rateHz, 1.5 * widthHz)),
        ];
        IEnumerable<int> harmonicsHz = mains.HarmonicsHz.Except([.. thirdsHz, mains.OtherHz]).Take(MostOwnHarmonics);
        return [.. always, .. harmonicsHz.Select(hz => FilterDesign.Notch(hz, rateHz)), .. LowPass(rateHz)];
    }

    public static SignalPlan Plan(
        IReadOnlyList<BoardSignal> signals, Mains mains, IEnumerable<Feature> features, bool lean = false, int? hopSamples = null)
    {
        int rateHz = signals[0].RateHz;
        double samples = signals.Sum(signal => (double)signal.Length);
        int[] thresholds = [.. signals[0].Counts.Select((_, channel) =>
            1 + (int)(ThresholdShare * signals.Sum(signal => PathLength(signal.Counts[channel])) / samples))];
        int sumMask = features.Aggregate(1 << (int)SumKind.Length, (mask, feature) => mask | (1 << (int)feature.Sum));
        FilterSection[] filter = Filter(rateHz, mains);
        return new SignalPlan(rateHz, hopSamples ?? HopSamples(rateHz, lean),
            lean ? [new FilterSection(SectionKind.Difference, 0, 0), filter[1]] : filter, thresholds, sumMask);
    }

    /// <summary>At the slower rates the chip's own filter already ends the band.</summary>
    private static FilterSection[] LowPass(int rateHz) => rateHz > 2 * HighEdgeHz ? [FilterDesign.LowPass(HighEdgeHz, rateHz)] : [];

    private static long PathLength(int[] counts)
    {
        long length = 0;
        for (int index = 1; index < counts.Length; index++)
        {
            length += Math.Abs(counts[index] - counts[index - 1]);
        }

        return length;
    }
}
