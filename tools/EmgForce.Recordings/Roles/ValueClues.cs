namespace EmgForce.Recordings.Roles;

/// <summary>What a signal's values suggest, for clocks, counters and EMG under labels that do not give them away.</summary>
internal static class ValueClues
{
    private const int FewestSamples = 16;
    private const int MostLooked = 20_000;
    private const int FewestForEmg = 256;

    public static SignalRole? Role(ReadOnlySpan<float> samples) =>
        IsUnixTime(samples) ? SignalRole.Time : Counts(samples) ? SignalRole.Counter : null;

    /// <summary>Raw EMG crosses its own mean tens of times a second, and a force or an angle a few times at most.</summary>
    public static bool SwingsLikeEmg(Signal signal)
    {
        float[] samples = [.. signal.Samples.Take(MostLooked)];
        if (samples.Length < FewestForEmg || signal.RateHz < 0.99 * Resampler.LowestRateHz)
        {
            return false;
        }

        float mean = samples.Average();
        int crossings = samples.Zip(samples.Skip(1)).Count(pair => pair.First > mean != pair.Second > mean);
        return crossings * signal.RateHz / samples.Length > 30;
    }

    /// <summary>
    /// A counter or a clock keeps rising at one pace, except where it wraps, repeats or has lost a packet. A cue's ramps are
    /// as straight, but they pause, and come down as slowly.
    /// </summary>
    private static bool Counts(ReadOnlySpan<float> samples)
    {
        int looked = Math.Min(samples.Length, MostLooked), falls = 0, pause = 0, longestPause = 0;
        List<float> rises = [];
        for (int at = 1; at < looked; at++)
        {
            float step = samples[at] - samples[at - 1];
            falls += step < 0 ? 1 : 0;
            longestPause = Math.Max(longestPause, pause = step == 0 ? pause + 1 : 0);
            if (step > 0)
            {
                rises.Add(step);
            }
        }

        if (rises.Count < FewestSamples - 1 || falls > rises.Count / 6 || longestPause > 4 * looked / rises.Count)
        {
            return false;
        }

        // A clock may jitter, but then it never falls.
        rises.Sort();
        float usual = rises[rises.Count / 2];
        return (falls == 0 && samples[looked - 1] <= samples[^1] && rises[^(1 + (rises.Count / 20))] < 4 * usual)
            || (float.IsInteger(usual) && rises.Count(step => step == usual) >= 0.9 * rises.Count);
    }

    /// <summary>As a float it steps only every two minutes, so it need not rise.</summary>
    private static bool IsUnixTime(ReadOnlySpan<float> samples) =>
        samples is [float first, .., float last] && StartTime.UnixSecondsPer(first) is not null && last >= first && last < 1.001 * first;
}
