using EmgForce.Recordings.Roles;

namespace EmgForce.Recordings.Formats.Csv;

/// <summary>How a table is written, worked out from its first lines.</summary>
internal sealed class TableLayout
{
    private const int SampleLines = 400;
    private const int SampleCharacters = 4 * Limits.LineCharacters;

    private readonly List<string> _lines;
    private readonly List<int> _numericColumns;

    public TableLayout(TextReader text, string path)
    {
        _lines = ReadSample(text, path);

        // Titles and headings come first, so the later half shows what the data look like.
        List<string> filled = _lines.FindAll(line => line.Any(char.IsLetterOrDigit) && !Cells.IsComment(line));
        List<string> later = filled[(filled.Count / 2)..];
        Separator = Cells.FindSeparator(later[Math.Max(0, later.Count - 20)..]);
        List<string[]> rows = later.ConvertAll(line => Cells.Split(line, Separator));
        int width = rows.Select(row => row.Length).DefaultIfEmpty().Max();
        Limits.CheckSignals(path, width);
        Parser = CellParser.For(rows.SelectMany(row => row));
        _numericColumns = [.. Enumerable.Range(0, width).Where(column => HoldsNumbers(rows, column))];
        LinesBeforeData = _lines.FindIndex(IsData);
        if (LinesBeforeData < 0)
        {
            throw new InputException($"{path} is text, but has no rows of numbers. "
                + "Give a header row, then a row per sample, with commas, semicolons or tabs between the columns.");
        }

        Headings = ReadHeadings() ?? throw new InputException(
            $"{path} has no header row above line {LinesBeforeData + 1}. Add one that names each column, "
            + "such as 'time_s,EMG 1 (uV),grip (N)'.");
        Limits.CheckSignals(path, Headings.Count);
    }

    public char Separator { get; }

    public CellParser Parser { get; }

    public int LinesBeforeData { get; }

    public IReadOnlyList<Heading> Headings { get; }

    /// <summary>Writers often leave off empty text columns at the end of a row, but never numbers.</summary>
    public int FewestCells => _numericColumns[^1] + 1;

    public static InputException LineTooLong(string path, int line, Exception? cause = null) => new(
        $"{path}, line {line}, is longer than the limit of {Limits.LineCharacters:N0} characters. "
        + "Write a row per sample, and close every quotation mark.", cause);

    private static List<string> ReadSample(TextReader text, string path)
    {
        char[] buffer = new char[SampleCharacters];
        int count = text.ReadBlock(buffer);
        using var sample = new StringReader(new string(buffer, 0, count));
        List<string> lines = [];
        while (lines.Count < SampleLines && sample.ReadLine() is string line)
        {
            lines.Add(line.Length <= Limits.LineCharacters ? line : throw LineTooLong(path, lines.Count + 1));
        }

        return lines;
    }

    // A vote, so that one damaged, short or overlong row changes nothing.
    private bool HoldsNumbers(List<string[]> rows, int column) =>
        rows.Sum(row => column >= row.Length ? -1 : Parser.Kind(row[column]) switch
        {
            CellKind.Number or CellKind.Missing => 2,
            CellKind.Text => -2,
            _ => 0,
        }) > 0;

    private int Count(string[] cells, CellKind kind) =>
        _numericColumns.Count(column => Parser.Kind(cells.ElementAtOrDefault(column)) == kind);

    // A tie goes to the data when the row starts with a number, so that "0.1,oops" is an error and not a header.
    private bool IsData(string line)
    {
        string[] cells = Cells.Split(line, Separator);
        int values = Count(cells, CellKind.Number) + Count(cells, CellKind.Missing);
        int words = Count(cells, CellKind.Text);
        return !Cells.IsComment(line) && values > 0
            && (values > words || (values == words && Parser.Kind(cells[0]) == CellKind.Number));
    }

    private Heading[]? ReadHeadings()
    {
        List<string[]> above = [.. RowsAboveData().Where(cells => Count(cells, CellKind.Text) > 0)];
        int header = above.FindIndex(NamesMostColumns);
        if (above.Count > 1 && IsUnitsRow(above[0]) && NamesMostColumns(above[1]))
        {
            return [.. above[1].Select((cell, column) => WithUnit(cell, above[0].ElementAtOrDefault(column)))];
        }

        return header < 0 ? null : [.. above[header].Select(cell => WithUnit(cell, null))];
    }

    /// <summary>Nearest first, comments last: NumPy writes the header as one.</summary>
    private IEnumerable<string[]> RowsAboveData()
    {
        List<string> rows = [];
        for (int index = LinesBeforeData - 1; index >= 0; index--)
        {
            // A heading that was wrapped in a spreadsheet goes on from the line before.
            string row = _lines[index];
            while (index > 0 && row.Count('"') % 2 == 1)
            {
                row = $"{_lines[--index]} {row}";
            }

            rows.Add(row);
        }

        return rows.OrderBy(row => Cells.IsComment(row))
            .Select(row => Cells.Split(Cells.IsComment(row) ? Uncomment(row) : row, Separator));
    }

    // A lone # is the heading of a column of row numbers.
    private string Uncomment(string row) =>
        row.Length > 1 && row[1] == Separator ? row : row.TrimStart('#', '%', '/', ' ');

    private bool NamesMostColumns(string[] cells) =>
        2 * Count(cells, CellKind.Empty) <= _numericColumns.Count && cells.Length >= Math.Min(2, FewestCells);

    private static bool IsUnitsRow(string[] cells) =>
        cells.Select(Unbracket).Any(cell => (Units.VoltsPer(cell) ?? Units.SecondsPer(cell)) is not null)
        && !cells.Any(cell => new LabelClues(cell).NamesEmg);

    private static string Unbracket(string unit) => unit.Trim('(', ')', '[', ']');

    private static Heading WithUnit(string cell, string? unit)
    {
        Heading heading = Heading.Parse(CsvText.Unguard(cell));
        return string.IsNullOrEmpty(unit) ? heading : heading with { Unit = Unbracket(unit) };
    }
}
