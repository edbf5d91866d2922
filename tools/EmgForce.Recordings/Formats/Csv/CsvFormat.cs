namespace EmgForce.Recordings.Formats.Csv;

/// <summary>A text table from no tool in particular, with a column per signal.</summary>
internal sealed class CsvFormat : IRecordingFormat
{
    public bool Recognises(ReadOnlySpan<byte> start) => TextDecoding.Detect(start) is not null;

    public Recording Read(Stream stream, string path, ReadOptions options) =>
        Read(new TextTable(stream, path, options), options, names: null, notes: []);

    /// <summary>With the columns' names, if they are known from elsewhere than a row of the table.</summary>
    public static Recording Read(TextTable table, ReadOptions options, Heading[]? names, List<string> notes)
    {
        string path = table.Path;
        var layout = new TableLayout(table);
        var header = new TableHeader(table, layout);
        Heading[]? named = names ?? header.Headings();
        Limits.CheckSignals(path, named?.Length ?? layout.Width);
        Heading[] headings = named ?? [.. Enumerable.Range(1, layout.Width).Select(number => new Heading($"column {number}", ""))];
        var roles = new ColumnRoles(layout, headings);

        CellColumn[] cells = table.Read(layout.FirstLine, layout.Dialect, roles.Uses, layout.FewestCells, notes);
        TableColumn[] columns = [.. headings.Select((heading, at) => new TableColumn(heading, roles.Of(at, cells[at]), cells[at]))];

        // A separator at the end of every line makes a column that is not there.
        while (columns is [_, .., { Cells.Count: 0 } last] && (last.Label.Length == 0 || (named is null && last.Cells.FirstText is null)))
        {
            columns = columns[..^1];
        }

        if (named is null && options.Emg.Count == 0)
        {
            columns = [.. columns.Select(column => column.Measures ? column with { Role = Bare(column.Cells) } : column)];
            notes.Add("No row names the columns, so all but times and counters were taken as EMG. Choose with --emg, --imu and --target.");
        }

        if (table.AssumesCodePage && headings.FirstOrDefault(heading => heading.Label.Any(c => c > '\u00BF')) is Heading foreign)
        {
            notes.Add($"The text is not Unicode. If '{foreign.Label}' looks wrong, give its code page with --encoding.");
        }

        return new TableRecording(path, columns, options, notes).Build(header.StatedRate());
    }

    // A clock found only now was read as floats, which are too coarse to time the rows.
    private static SignalRole Bare(CellColumn cells) =>
        ValueClues.Role(cells.Values) is SignalRole role ? role == SignalRole.Time ? SignalRole.Counter : role : SignalRole.Emg;
}
