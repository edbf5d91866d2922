namespace EmgForce.Recordings.Formats.Csv;

/// <summary>What the lines above a table's data say.</summary>
internal sealed partial class TableHeader(TextTable table, TableLayout layout)
{
    // Of the rows of settings that LabChart writes, this one names the channels, in the place of the time column's name.
    private const string LabChartTitles = "ChannelTitle=";

    /// <summary>Null if no row names the columns.</summary>
    public Heading[]? Headings()
    {
        List<string[]> above = [.. RowsAboveData().Where(cells => layout.Count(cells, CellKind.Text) > 0)];
        if (above.Count > 1 && IsUnitsRow(above[0]) && Names(above[1]))
        {
            return [.. above[1].Select((cell, column) => WithUnit(cell, above[0].ElementAtOrDefault(column)))];
        }

        return above.Find(Names)?.Select(cell => WithUnit(cell, null)).ToArray();
    }

    /// <summary>From a line such as "Sampling rate: 1000 Hz".</summary>
    public (double RateHz, int Line)? StatedRate()
    {
        for (int index = 0; index < layout.FirstLine; index++)
        {
            if (Rate().Match(table.Lines[index]) is { Success: true } match)
            {
                double rateHz = double.Parse(match.Groups["n"].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                    * (match.Groups["k"].Success ? 1000 : 1);
                return Limits.AllowsRate(rateHz) ? (rateHz, index + 1) : null;
            }
        }

        return null;
    }

    private bool Names(string[] cells)
    {
        // A sentence has commas and spaces too. A header that is too short for the data is kept, so that the rows are refused.
        bool fits = layout.Dialect.Separator == ' ' ? cells.Length == layout.Width && layout.Count(cells, CellKind.Number) == 0
            : cells.Length >= layout.FewestCells || cells.Any(cell => new LabelClues(cell) is { NamesEmg: true } or { NamesTime: true });
        bool settings = (layout.Width == 1 && Rate().IsMatch(cells[0])) || (cells[0].EndsWith('=') && cells[0] != LabChartTitles);
        return fits && !settings && layout.NamesMostColumns(cells);
    }

    /// <summary>Nearest first, comments last: NumPy writes the header as one.</summary>
    private IEnumerable<string[]> RowsAboveData()
    {
        List<string> rows = [];
        for (int index = layout.FirstLine - 1; index >= 0; index--)
        {
            // A heading that was wrapped in a spreadsheet goes on from the line before.
            int first = HasOpenQuote(index) && index > 0 ? Enumerable.Range(0, index).LastOrDefault(HasOpenQuote, index) : index;
            rows.Add(string.Join(' ', table.Lines.Take(index + 1).Skip(first)));
            index = first;
        }

        return rows.OrderBy(row => TableDialect.IsComment(row)).Select(row => Split(TableDialect.IsComment(row) ? Uncomment(row) : row));
    }

    private bool HasOpenQuote(int index) => table.Lines[index].Count('"') % 2 == 1;

    // A lone # is the heading of a column of row numbers.
    private string Uncomment(string row) =>
        row.Length > 1 && row[1] == layout.Dialect.Separator && row[1] != ' ' ? row : row.TrimStart('#', '%', '/', ' ');

    private string[] Split(string row)
    {
        string[] cells = layout.Dialect.Split(row);
        string[][] readings = layout.Dialect.Separator != ' ' ? [cells] :
        [
            cells,
            [.. WideSpace().Split(row.Trim()).Select(cell => cell.Trim('"'))],
            [.. SpacedHeading().Matches(row).Select(match => match.Value)],
            new TableDialect(row.Contains(';') ? ';' : ',').Split(row),
        ];

        // R leaves its row names without a heading, and a space also parts a date from its time.
        string[] first = layout.Rows[0];
        int unnamed = layout.Dialect.Separator == ' ' ? Array.FindIndex(first, cell => ClockText.IsDate(cell)) : -1;
        bool rowNames = layout.Rows is [["1", ..], ["2", ..], ..] && table.Lines[layout.FirstLine].StartsWith('"') && first[^1] != "";
        unnamed = unnamed < 0 && rowNames ? 0 : unnamed;
        return Array.Find(readings, reading => reading.Length == layout.Width)
            ?? (unnamed >= 0 && Array.Find(readings, reading => reading.Length == layout.Width - 1 && unnamed <= reading.Length) is { } few
                ? [.. few[..unnamed], rowNames ? "row" : "date", .. few[unnamed..]]
                : cells);
    }

    private static bool IsUnitsRow(string[] cells) =>
        !cells.Any(cell => new LabelClues(cell).NamesEmg)
        && (cells.Select(Unbracket).Any(cell => (Units.VoltsPer(cell) ?? Units.SecondsPer(cell)) is not null)
            || cells.All(cell => cell is "" or ['[', .., ']'] or ['(', .., ')'] || Heading.IsUnit(cell)));

    private static string Unbracket(string unit) => unit.Trim('(', ')', '[', ']');

    private static Heading WithUnit(string cell, string? unit)
    {
        Heading heading = Heading.Parse(cell == LabChartTitles ? "time" : CsvText.Unguard(cell));
        return Unbracket(unit ?? "") is not ("" or "-") and string stated ? heading with { Unit = stated } : heading;
    }

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideSpace();

    // A word with its number and unit, as in "EMG 1 (uV)".
    [GeneratedRegex(@"\S+( [0-9]+\b)?( \([^()]*\)| \[[^\[\]]*\])?")]
    private static partial Regex SpacedHeading();

    // 1,000 and 1.000 match nothing, since each has two meanings.
    [GeneratedRegex(@"(sampl(e|ing)[ _]?(rate|freq(uency)?)|^\W{0,4}rate|\bfs)[ _(\[]{0,2}(hz[)\]]?)?[\s:=,;""]{1,8}"
        + @"(?<n>[0-9]{1,7}([.,]([0-9]{1,2}|[0-9]{4,9})|(?<=[0-9]{4})[.,][0-9]{3})?)(?![0-9]|[.,][0-9]|e[-+0-9]) ?(?<k>khz)?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Rate();
}
