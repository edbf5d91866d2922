namespace EmgForce.Recordings;

/// <summary>Lists and counts, as every note and error words them.</summary>
internal static class Phrases
{
    private const int NamesShown = 24;

    public static string List(IEnumerable<string> names)
    {
        string[] all = [.. names];
        return string.Join(", ", all.Take(NamesShown)) + (all.Length > NamesShown ? $" and {all.Length - NamesShown} more" : "");
    }

    public static string List(IEnumerable<Signal> signals) => List(signals.Select(signal => signal.Label));

    /// <summary>For a noun whose plural adds an s.</summary>
    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
