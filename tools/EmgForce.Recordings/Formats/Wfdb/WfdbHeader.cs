namespace EmgForce.Recordings.Formats.Wfdb;

/// <summary>A .hea file: a line for the record, then one for each signal.</summary>
/// <param name="FrameHz">Null where the header leaves it out.</param>
/// <param name="Frames">0 where the header leaves it out.</param>
internal sealed partial record WfdbHeader(double? FrameHz, long Frames, StartTime? Start, IReadOnlyList<WfdbSignal> Signals)
{
    /// <summary>A table such as "emg 1" over "5 16" has the same shape, so the second line must not start with a number.</summary>
    public static bool Begins(string text) =>
        Lines(text) is [string record, string next, ..] && RecordLine().Match(record) is { Success: true } match
        && (match.Groups["segments"].Success ? SegmentLine().IsMatch(next) : WfdbSignal.Resembles(next) && FileName().IsMatch(next));

    /// <summary>The lines that are no comments.</summary>
    public static string[] Lines(string text) =>
        [.. text.Split(['\r', '\n'], StringSplitOptions.TrimEntries).Where(line => line is [not '#', ..])];

    public static string ReadText(Stream stream, string path, ReadOptions options) =>
        string.Join('\n', new TextTable(stream, path, options).Lines);

    /// <summary>Takes text that <see cref="Begins"/> accepts.</summary>
    public static WfdbHeader Parse(string text, string path)
    {
        string[] lines = Lines(text);
        GroupCollection record = RecordLine().Match(lines[0]).Groups;
        if (record["segments"].Success)
        {
            throw new InputException($"{path} is a WFDB record of several segments. Open the .hea file of one segment instead.");
        }

        int count = int.Parse(record["signals"].Value, CultureInfo.InvariantCulture);
        Limits.CheckSignals(path, count);
        if (count == 0 || count >= lines.Length)
        {
            throw new InputException($"{path} announces {count} signals and describes {lines.Length - 1}. Copy the header again.");
        }

        double? frameHz = !record["rate"].Success ? null
            : double.TryParse(record["rate"].Value, CultureInfo.InvariantCulture, out double stated) ? stated : double.NaN;
        long frames = record["frames"].Success ? long.Parse(record["frames"].Value, CultureInfo.InvariantCulture) : 0;
        return new WfdbHeader(frameHz, frames, StartOf(record["time"].Value, record["date"].Value),
            [.. lines.Skip(1).Take(count).Select(line => WfdbSignal.Parse(line, path))]);
    }

    // Hours and minutes may be left out, and an all-zero time with no date is how writers say "unknown".
    private static StartTime? StartOf(string time, string date)
    {
        double seconds = 0;
        foreach (string part in time.Split(':'))
        {
            seconds = seconds * 60 + (double.TryParse(part, CultureInfo.InvariantCulture, out double value) ? value : double.NaN);
        }

        return seconds is not (>= 0 and < StartTime.DaySeconds) ? null
            : DateTime.TryParseExact(date, "d/M/yyyy", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime day)
                ? new StartTime((day - DateTime.UnixEpoch).TotalSeconds + seconds, TimeBase.LocalDate)
            : seconds > 0 ? new StartTime(seconds, TimeBase.TimeOfDay) : null;
    }

    [GeneratedRegex("""
        ^[^\s/,;]+ (?<segments>/[0-9]+)? \s+ (?<signals>[0-9]{1,9})
        (\s+ (?<rate>[-+0-9.eE]+) (/\S+)? (\s+ (?<frames>[0-9]{1,18}) (\s+ (?<time>\S+) (\s+ (?<date>\S+))?)?)?)?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex RecordLine();

    [GeneratedRegex(@"^\S+\s+[0-9]+$")]
    private static partial Regex SegmentLine();

    [GeneratedRegex(@"^(?![-+0-9.,eE]+\s)(~|\S*[./\\]|\S+\s+\S+\s+\S+/)")]
    private static partial Regex FileName();
}
