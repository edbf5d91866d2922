namespace EmgForce.Recordings.Formats.Csv;

/// <summary>A text table with a header row, a column per signal and a row per sample.</summary>
internal sealed class CsvFormat : IRecordingFormat
{
    public bool Recognises(ReadOnlySpan<byte> start) => TextDecoding.Detect(start) is not null;

    public Recording Read(Stream stream, string path, ReadOptions options)
    {
        TableLayout layout;
        using (StreamReader start = TextDecoding.Open(stream))
        {
            layout = new TableLayout(start, path);
        }

        List<string> notes = [];
        TableColumn[] columns = [.. layout.Headings.Select((heading, index) =>
            new TableColumn(path, index + 1, heading) { Exact = TableClock.Names(heading) ? [] : null })];
        var rows = new TableRows(path, layout, columns, notes);
        using StreamReader text = TextDecoding.Open(stream);
        rows.Read(text);

        // A separator at the end of every line makes a column that is not there.
        while (columns is [_, .., { HasNumbers: false, Heading.Label: "" }])
        {
            columns = columns[..^1];
        }

        TableColumn? clock = columns.Where(column => column.Exact is not null).MaxBy(column => column.HasNumbers);
        double rateHz = options.RateHz ?? TableClock.RateHz(path, clock, rows.Lines, notes);
        if (options.RateHz is not null && clock is not null)
        {
            notes.Add($"The rate of {rateHz} Hz is from --rate; '{clock.Heading.Label}' was not used.");
        }

        if ((options.RateHz is not null || clock is null) && rows.InnerBlankLine is int blank)
        {
            notes.Add($"Empty rows, the first on line {blank}, were not counted as samples.");
        }

        Signal[] signals = [.. columns.Select(column =>
            column.ToSignal(column == clock ? SignalRole.Time : SignalRole.Other, rateHz, notes))];
        return new Recording(path, signals) { Notes = notes };
    }
}
