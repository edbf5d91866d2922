namespace EmgForce.Recordings.Formats.Edf;

/// <summary>Fits labels and units to the header's short fields of ASCII.</summary>
internal static class BdfNames
{
    /// <summary>Each is distinct. A long one keeps its end, which is where paths and sensor names differ.</summary>
    public static string[] Labels(IReadOnlyList<Signal> signals)
    {
        HashSet<string> taken = new(["BDF Annotations", "EDF Annotations"], StringComparer.OrdinalIgnoreCase);
        bool[] kept = [.. signals.Select(signal => BdfSignal.Fits(signal.Label, BdfSignal.LabelLength) && taken.Add(signal.Label))];
        return [.. signals.Select((signal, index) => kept[index] ? signal.Label : Shortened(signal.Label, taken))];
    }

    public static string Unit(string unit) => BdfHeader.Field(Ascii(unit), BdfSignal.UnitLength).Trim();

    private static string Shortened(string label, HashSet<string> taken)
    {
        string stem = Ascii(label.Length > BdfSignal.LabelLength ? label[(label.TrimEnd('/').LastIndexOf('/') + 1)..] : label);
        return Enumerable.Range(1, int.MaxValue - 1)
            .Select(copy => copy == 1 ? stem : string.Create(CultureInfo.InvariantCulture, $"{stem} #{copy}"))
            .Select(text => text[Math.Max(0, text.Length - BdfSignal.LabelLength)..].Trim())
            .First(taken.Add);
    }

    private static string Ascii(string text) => string.Concat(text.EnumerateRunes().Select(Ascii));

    private static string Ascii(Rune rune) => rune.Value switch
    {
        >= ' ' and <= '~' => rune.ToString(),
        '\u00B5' or '\u03BC' => "u",
        '°' => "deg",
        '²' => "^2",
        '·' => ".",
        _ => "_",
    };
}
