namespace EmgForce.Training.Health;

/// <summary>Finds a target's samples far from their neighbours' median. A cue's step does not, since the median steps too.</summary>
internal static class Spikes
{
    private const int MostReach = 5;
    private const double LongestSpikeS = 0.05;
    private const double ShareOfRange = 0.5;
    private const double TimesUsualStep = 4;

    public static Finding? Find(Signal target)
    {
        float[] samples = target.Samples;
        int reach = (int)Math.Clamp(LongestSpikeS * target.RateHz, 1, MostReach);
        int[] picks = Quantiles.Picks(samples.Length - 1);
        float[] medians = [.. picks.Select(at => MedianAround(samples, at, reach))];
        double low = medians.LowerQuantile(0.02), high = medians.LowerQuantile(0.98);
        double range = high > low ? high - low : (double)medians.Max() - medians.Min();
        double step = picks.Select(at => Math.Abs(samples[at + 1] - samples[at])).LowerQuantile(0.7);
        double limit = Math.Max(ShareOfRange * range, TimesUsualStep * 2 * step);

        (int count, int first, int worst, double worstBy) = (0, 0, 0, 0);
        for (int at = 0, sinceJump = 0; at < samples.Length; at++)
        {
            sinceJump = at > 0 && Math.Abs(samples[at] - samples[at - 1]) > limit / 2 ? 0 : sinceJump + 1;
            double by = sinceJump > reach ? 0 : Math.Abs(samples[at] - (double)MedianAround(samples, at, reach));
            if (by > limit)
            {
                first = count++ == 0 ? at : first;
                (worst, worstBy) = by > worstBy ? (at, by) : (worst, worstBy);
            }
        }

        return count == 0 ? null : new Finding(
            FindingKind.TargetSpikes,
            target.Label,
            $"The target '{target.Label}' has {Phrases.Count(count, "spike")}, the first at {first / target.RateHz:0.###} s and "
            + $"the worst {samples[worst]:G4}, where it usually lies from {low:G4} to {high:G4}. "
            + "A model would learn them; mend or empty those cells.");
    }

    private static float MedianAround(float[] samples, int at, int reach)
    {
        Span<float> window = stackalloc float[(2 * reach) + 1];
        samples.AsSpan(Math.Clamp(at - reach, 0, samples.Length - window.Length), window.Length).CopyTo(window);
        window.Sort();
        return window[reach];
    }
}
