using EmgForce.Recordings.Formats.Csv;

namespace EmgForce.Recordings.Formats.Arduino;

/// <summary>Text from Arduino's serial monitor, with its timestamps or its plotter's labels. It is rewritten as a plain table.</summary>
internal sealed class SerialMonitorFormat : IRecordingFormat
{
    private const int LargestMegabytes = 50;
    private const int FewestRows = 3;

    public bool Recognises(ReadOnlySpan<byte> start) => TextTable.Opening(start) is string text && UsualRow(text.Split('\r', '\n')) is { };

    public Recording Read(Stream stream, string path, ReadOptions options)
    {
        if (stream.Length > LargestMegabytes << 20)
        {
            throw new InputException($"{path} is from a serial monitor, and the limit for such a file is {LargestMegabytes} MB. Split it.");
        }

        var capture = new TextTable(stream, path, options);
        if (UsualRow(capture.Lines) is not { } usual)
        {
            return CsvFormat.Read(capture, options, names: null, notes: []);
        }

        bool IsSample(MonitorLine line) => line.IsRow && line.Shape == usual.Shape;
        string[]? labels = usual.Labels.Length > 0 ? usual.Labels
            : capture.Lines.Select(MonitorLine.Parse).TakeWhile(line => !IsSample(line))
                .LastOrDefault(line => line is { IsRow: false, Labels: [] } && line.Cells.Length == usual.Cells.Length)?.Cells;
        labels = labels is not null && usual.Shape.HasTime ? ["monitor time", .. labels] : labels;

        List<string> notes = [];
        using MemoryStream rows = Rewrite(stream, path, options, IsSample, notes);
        var table = new TextTable(rows, path, options with { DecimalMark = '.' });
        return CsvFormat.Read(table, options, labels?.Select(Heading.Parse).ToArray(), notes);
    }

    /// <summary>A row of the shape that most lines have; null unless there is one, and it has a time or labels.</summary>
    private static MonitorLine? UsualRow(IEnumerable<string> lines)
    {
        MonitorLine[] filled = [.. lines.Where(line => line.Length > 0).Select(MonitorLine.Parse)];
        MonitorLine[] alike = filled.Where(line => line.IsRow).GroupBy(line => line.Shape).MaxBy(same => same.Count())?.ToArray() ?? [];
        return alike.Length >= FewestRows && 2 * alike.Length > filled.Length && alike[0] is not { Time: "", Labels: [] } ? alike[0] : null;
    }

    /// <summary>Any other line becomes an empty comment, so that messages still count the file's own lines.</summary>
    private static MemoryStream Rewrite(
        Stream stream, string path, ReadOptions options, Func<MonitorLine, bool> isSample, List<string> notes)
    {
        var rows = new MemoryStream();
        using var writer = new StreamWriter(rows, leaveOpen: true);
        using var reader = new LineReader(stream, TextDecoding.Of(stream, path, options.Encoding), path);
        (bool begun, int strays, int firstStray) = (false, 0, 0);
        while (reader.Next(out ReadOnlySpan<byte> bytes))
        {
            var line = MonitorLine.Parse(reader.Encoding.GetString(bytes));
            bool kept = isSample(line);
            writer.Write(kept ? $"{line.Time}\t{string.Join('\t', line.Cells)}".TrimStart() : "#");
            writer.Write(reader.IsUnfinished ? "" : "\n");
            begun |= kept;
            if (begun && !kept && line.Cells.Length > 0 && strays++ == 0)
            {
                firstStray = reader.Number;
            }
        }

        if (strays > 0)
        {
            notes.Add($"Left out as messages or damaged rows: {Phrases.Count(strays, "line")}, from line {firstStray}.");
        }

        return rows;
    }
}
