namespace EmgForce.Recordings.Roles;

/// <summary>What a signal's values suggest, for clocks and counters under labels that do not give them away.</summary>
internal static class ValueClues
{
    private const int FewestSamples = 16;
    private const int MostLooked = 20_000;

    public static SignalRole? Role(ReadOnlySpan<float> samples) =>
        IsUnixTime(samples) ? SignalRole.Time : Counts(samples) ? SignalRole.Counter : null;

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

    /// <summary>In seconds or thousandths of them and so on, from 2001 to 2096. As a float it steps only every two minutes.</summary>
    private static bool IsUnixTime(ReadOnlySpan<float> samples) => samples is [float first and >= 1e9f and < 4e18f, .., float last]
        && first / Math.Pow(1000, Math.Floor(Math.Log(first * 1.000001, 1000))) < 4 && last >= first && last < 1.001 * first;
}
