namespace EmgForce.Training.Health;

/// <summary>Finds noise that sets in: most channels rise, by much the same, and stay there. So does a long, even clench.</summary>
internal static class RaisedFloor
{
    /// <summary>With fewer channels, a steady grip looks the same.</summary>
    private const int FewestChannels = 3;
    private const int Windows = 7;
    private const double LeastRise = 1.7, MostWavering = 1.35, MostUnevenness = 2.5;

    public static Finding? Find(Spectrogram[] channels)
    {
        int starts = channels.Length < FewestChannels ? 0 : Math.Max(0, channels[0].FloorLevels.Length - Windows + 1);
        (int Start, double Rise)[] noisy =
            [.. Enumerable.Range(0, starts).Select(start => (start, Rise: Rise(channels, start))).Where(span => span.Rise > LeastRise)];
        if (noisy.Length == 0)
        {
            return null;
        }

        (double fromS, double toS) = (noisy[0].Start * channels[0].StepS, (noisy[^1].Start + Windows) * channels[0].StepS);
        return new Finding(FindingKind.Noise, null, $"There is noise between {fromS:0} and {toS:0} s: most channels stay at "
            + $"{noisy.Max(span => span.Rise):0.#} times their resting level, as with sweat. Unless the whole arm was "
            + "tensed, dry the skin, reseat the cuff and record again.")
        {
            FromS = Math.Round(fromS, 1),
            ToS = Math.Round(toS, 1),
        };
    }

    /// <summary>What three channels in four stay above, or 0 if it looks like a motion.</summary>
    private static double Rise(Spectrogram[] channels, int start)
    {
        double[][] levels = Array.ConvertAll(channels, channel => channel.FloorLevels[start..(start + Windows)]);
        double[] lows = Array.ConvertAll(levels, level => level.Min());
        double rise = lows.LowerQuantile(0.25);
        bool steady = levels.Select(level => level.Max() / level.Min()).UpperMedian() < MostWavering;
        return steady && lows.Max() < MostUnevenness * rise ? rise : 0;
    }
}
