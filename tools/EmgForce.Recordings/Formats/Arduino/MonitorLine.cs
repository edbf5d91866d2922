namespace EmgForce.Recordings.Formats.Arduino;

/// <summary>A line such as "12:00:00.123 -> emg:512,force:3.2", of which the time and the labels are optional.</summary>
/// <param name="Time">Empty if there is none.</param>
/// <param name="Labels">Those that stand before values.</param>
/// <param name="Cells">The rest: values, or a header's names, or the words of a message.</param>
internal sealed partial record MonitorLine(string Time, string[] Labels, string[] Cells)
{
    private static readonly TableDialect Numbers = new(',');

    public bool IsRow => Cells.Length > 0 && (Labels.Length == 0 || Labels.Length == Cells.Length)
        && Array.TrueForAll(Cells, cell => Numbers.Kind(cell) != CellKind.Text);

    /// <summary>What the rows of one capture have in common.</summary>
    public (bool HasTime, int Width, string Labels) Shape => (Time.Length > 0, Cells.Length, string.Join('\t', Labels));

    public static MonitorLine Parse(string line)
    {
        Match stamp = Stamp().Match(line);
        string text = line[stamp.Length..], values = Label().Replace(text, " ");
        char[] separators = values.AsSpan().ContainsAny(",;\t") ? [',', ';', '\t'] : [' '];
        return new MonitorLine(
            stamp.Groups[1].Value,
            [.. Label().Matches(text).Select(match => match.Groups[1].Value)],
            values.Split(separators, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
    }

    [GeneratedRegex(@"^([0-9]{1,2}:[0-9]{2}:[0-9]{2}[.:][0-9]{3}) -> ?")]
    private static partial Regex Stamp();

    [GeneratedRegex(@"(?<![\w.])(\p{L}[^,;\t:=]{0,40}?) ?[:=]")]
    private static partial Regex Label();
}
