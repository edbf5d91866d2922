namespace EmgForce.Recordings.Formats.Csv;

/// <summary>Where a plain table's data start and how wide they are, worked out from its first lines.</summary>
internal sealed class TableLayout
{
    private const int SampleRows = 400;
    private const int PreambleLines = 200;
    private const int FewRows = 3;

    private readonly IReadOnlyList<string> _lines;
    private readonly List<int> _valueColumns;

    public TableLayout(TextTable table)
    {
        _lines = table.Lines;
        Dialect = table.DialectFrom(0);

        // Titles and headings come first, so the later half shows what the data look like.
        List<string[]> filled = RowsFrom(0, 2 * SampleRows);
        List<string[]> later = filled[(filled.Count / 2)..];
        int width = later.Select(row => Array.FindLastIndex(row, cell => cell.Length > 0) + 1).DefaultIfEmpty().Max();
        Limits.CheckSignals(table.Path, width);
        _valueColumns = [.. Enumerable.Range(0, width).Where(column => HoldsValues(later, column))];
        FirstLine = Enumerable.Range(0, _lines.Count).FirstOrDefault(index => IsData(_lines[index]), -1);
        if (FirstLine >= 0)
        {
            FirstLine = PastNumericPreamble(FirstLine);
            Rows = RowsFrom(FirstLine, SampleRows);
        }

        if (Rows.Count == 0)
        {
            throw new InputException($"{table.Path} is text, but has no rows of numbers. "
                + "Give a row per sample, with commas, semicolons, tabs or spaces between the columns.");
        }

        // One damaged row must not set the width, but streams that leave off their empty cells may.
        int[] widths = [.. Rows.Select(row => row.Length).Order()];
        int rare = Math.Min(Math.Max(FewRows, widths.Length / 100), widths.Length / 2);
        Width = widths[^(Math.Min(rare, FewRows) + 1)];
        FewestCells = Math.Min(_valueColumns[^1] + 1, widths.Length > 2 * FewRows ? widths[rare] : Width);
        Rows = Rows.FindAll(row => row.Length >= FewestCells);
    }

    public TableDialect Dialect { get; }

    /// <summary>The index of the first line of data.</summary>
    public int FirstLine { get; }

    /// <summary>The first whole rows of data.</summary>
    public List<string[]> Rows { get; } = [];

    public int Width { get; }

    /// <summary>Writers often leave off empty columns at the end of a row.</summary>
    public int FewestCells { get; }

    /// <summary>How many of the columns that hold numbers or times have a cell of this kind in a row.</summary>
    public int Count(string[] cells, CellKind kind) => _valueColumns.Count(column => Kind(cells.ElementAtOrDefault(column)) == kind);

    public bool NamesMostColumns(string[] cells) =>
        2 * Count(cells, CellKind.Empty) <= _valueColumns.Count && cells.Length >= Math.Min(2, _valueColumns[^1] + 1);

    private List<string[]> RowsFrom(int first, int count) =>
        [.. _lines.Skip(first).Where(TableDialect.IsRow).Take(count).Select(Dialect.Split)];

    private CellKind Kind(string? cell) => Dialect.Kind(cell) is var kind && kind == CellKind.Text && ClockText.Parse(cell) is not null
        ? CellKind.Number : kind;

    // A vote, so that one damaged or overlong row changes nothing.
    private bool HoldsValues(List<string[]> rows, int column) =>
        rows.Sum(row => Kind(row.ElementAtOrDefault(column)) switch
        {
            CellKind.Number or CellKind.Missing => 1,
            CellKind.Text => -1,
            _ => 0,
        }) > 0;

    // A tie goes to the data when the row starts with a number, so that "0.1,oops" is an error and not a header.
    private bool IsData(string line)
    {
        string[] cells = Dialect.Split(line);
        int numbers = Count(cells, CellKind.Number);
        int values = numbers + Count(cells, CellKind.Missing);
        int words = Count(cells, CellKind.Text);
        return !TableDialect.IsComment(line) && (numbers > 0 || (values > 0 && words == 0 && !cells.All(cell => cell is "-" or "--" or "")))
            && (values > words || (values == words && Kind(cells[0]) == CellKind.Number));
    }

    /// <summary>Settings such as "3,1000" may stand above the header, and pandas names bare columns 0, 1, 2.</summary>
    private int PastNumericPreamble(int first)
    {
        int start = first == 0 && NumbersColumns(_lines[0]) ? first + 1 : first;
        int fullRows = 0;
        for (int index = first; index < Math.Min(_lines.Count, first + PreambleLines) && fullRows <= FewRows; index++)
        {
            string[] cells = Dialect.Split(_lines[index]);
            if (IsData(_lines[index]))
            {
                fullRows += Count(cells, CellKind.Text) + Count(cells, CellKind.Empty) == 0 ? 1 : 0;
            }
            else if (IsHeader(index, cells) && _lines.Skip(index).Where(IsData).Skip(fullRows).Any())
            {
                (start, fullRows) = (Enumerable.Range(index, _lines.Count - index).First(i => IsData(_lines[i])), 0);
            }
        }

        return start;
    }

    private bool IsHeader(int index, string[] cells) =>
        _valueColumns.Count > 1 && Count(cells, CellKind.Text) == _valueColumns.Count && cells.Distinct().Count() > 1
        && !TableDialect.IsComment(_lines[index]) && !_lines.Take(index).Contains(_lines[index]);

    private bool NumbersColumns(string line)
    {
        string[] cells = [.. Dialect.Split(line).Where(cell => cell.Length > 0)];
        bool From(int first) => cells.SequenceEqual(Enumerable.Range(first, cells.Length).Select(n => $"{n}"));
        return cells.Length > FewRows && (From(0) || From(1));
    }
}
