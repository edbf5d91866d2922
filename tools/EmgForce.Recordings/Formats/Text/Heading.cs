namespace EmgForce.Recordings.Formats.Text;

/// <summary>A column's label and unit, written "EMG 1 (uV)", "EMG 1 [uV]" or "emg1_uV".</summary>
internal sealed record Heading(string Label, string Unit)
{
    private static readonly HashSet<string> OtherUnits = new(
        ("n kn mn nm n.m n·m ncm newton newtons kg kgf g lb lbf lbs pa kpa bar deg degree degrees rad dps rpm m cm mm "
        + "t ut gauss hz min h au a.u. adc lsb counts mvc -").Split(' '),
        StringComparer.OrdinalIgnoreCase);

    public static Heading Parse(string text)
    {
        text = text.Trim().Replace('\uFF08', '(').Replace('\uFF09', ')');
        int open = text.EndsWith(']') ? text.LastIndexOf('[') : text.EndsWith(')') ? text.LastIndexOf('(') : -1;
        if (open > 0)
        {
            // Brackets also hold what is no unit: "EMG (left)", "emg[3]".
            string inside = text[(open + 1)..^1].Trim();
            if (text[open] == '[' ? !int.TryParse(inside, out _) : IsUnit(inside))
            {
                return new Heading(text[..open].TrimEnd(), inside);
            }
        }

        int suffix = text.LastIndexOfAny(['_', ' ', '/']) + 1;
        bool endsInVolts = suffix > 0 && text.Length - suffix > 1 && Units.VoltsPer(text[suffix..]) is not null;
        return new Heading(text, endsInVolts ? text[suffix..] : "");
    }

    /// <summary>The plainest text that parses back to this heading.</summary>
    public string Format()
    {
        string plain = Unit.Length == 0 ? Label : $"{Label} ({Unit})";
        return Parse(plain) == this ? plain : $"{Label} [{Unit}]";
    }

    public static bool IsUnit(string text) =>
        Units.VoltsPer(text) is not null || Units.SecondsPer(text) is not null || OtherUnits.Contains(text)
        || text.AsSpan().ContainsAny("%°") || text.Contains("/s", StringComparison.Ordinal);
}
