namespace EmgForce.Recordings.Formats.Exports;

internal static class StatedRate
{
    /// <summary>The user's rate, or else the header's.</summary>
    public static double Choose(double? statedHz, string path, ReadOptions options, List<string> notes)
    {
        if (options.RateHz is double askedHz && statedHz is not null && askedHz != statedHz)
        {
            notes.Add($"--rate {askedHz} was used in place of the header's {statedHz} Hz.");
        }

        return (options.RateHz ?? statedHz) is double rateHz && Limits.AllowsRate(rateHz) ? rateHz
            : throw new InputException($"{path} states no usable rate. Give it with --rate.");
    }
}
