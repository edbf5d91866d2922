namespace EmgForce.Recordings.Formats;

/// <summary>What every format says of the rate that its file states and the one that the user gives.</summary>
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

    /// <summary>For a format whose signals each have a rate of their own, which the option cannot replace.</summary>
    public static void NoteIfUnused(IEnumerable<Signal> signals, ReadOptions options, List<string> notes)
    {
        if (options.RateHz is double askedHz && !signals.Any(signal => signal.RateHz == askedHz))
        {
            notes.Add($"The file states its own rates, so --rate {askedHz} was not used.");
        }
    }

    public static string FoundIn(string source, double rateHz) =>
        $"The rate of {rateHz:G8} Hz comes from {source}. Use --rate if that is wrong.";
}
