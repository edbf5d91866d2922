namespace EmgForce.Recordings.Formats.Text;

/// <summary>Works out a table's separator and decimal mark from its first lines.</summary>
internal static partial class DialectFinder
{
    private const int SeparatorLines = 20;
    private const int MarkLines = 2000;

    public static TableDialect Find(string path, List<string> lines, char? separator, char? decimalMark)
    {
        // Titles and headings come first, so the later half shows what the data look like.
        List<string> filled = lines.FindAll(TableDialect.IsRow);
        List<string> later = filled[(filled.Count / 2)..];
        var dialect = new TableDialect(separator
            ?? (IsOneColumn(filled, decimalMark) ? ';' : Separator(later[Math.Max(0, later.Count - SeparatorLines)..])));
        return decimalMark is char mark ? dialect with { DecimalMark = mark, GroupsDigits = true } : WithMark(path, dialect, filled);
    }

    public static bool ReadsEitherWay(string cell) => EitherWay().IsMatch(cell);

    // No column of whole numbers would hold the "05" of 1,05, and its header would have a comma too.
    private static bool IsOneColumn(List<string> lines, char? decimalMark) =>
        lines.TrueForAll(line => !line.Contains(',') || DecimalComma().IsMatch(line))
        && lines.Exists(line => line.Contains(',') && (decimalMark == ',' || line.TrimEnd().Split(',')[1] is ['0', _, ..]));

    private static char Separator(List<string> lines)
    {
        bool Mostly(Func<string, bool> test) => 2 * lines.Count(test) >= lines.Count;
        bool Splits(char mark) => Mostly(line => new TableDialect(mark).Split(line).Length > 1);

        // Beside another separator a comma is a decimal mark, unless that other one is only padding.
        if (Splits(';') || Splits('|'))
        {
            char mark = Splits(';') ? ';' : '|';
            return NumbersPerLine(lines, mark) >= Math.Max(NumbersPerLine(lines, '\t'), 1) ? mark : Splits('\t') ? '\t' : ',';
        }

        if (Mostly(line => PaddedComma().IsMatch(line)) && NumbersPerLine(lines, ',') >= NumbersPerLine(lines, '\t'))
        {
            return ',';
        }

        if (Splits('\t') && NumbersPerLine(lines, '\t') > 0)
        {
            // Columns that were lined up with runs of tabs have no empty cells; a spreadsheet's rows are all equally wide.
            bool ragged = lines.Select(line => line.TrimEnd().Count('\t')).Distinct().Count() > 1 && lines.TrueForAll(line =>
                new TableDialect(' ').Split(line).Length == new TableDialect(' ').Split(lines[0]).Length && !line.StartsWith('\t'));
            return ragged && lines.Select(line => line.Count('\t')).Distinct().Count() > 1 ? ' ' : '\t';
        }

        bool spaced = Splits(' ') && NumbersPerLine(lines, ' ') > 0
            && (!Splits(',') || Mostly(line => new TableDialect(' ').Split(line).All(IsValue)));
        return spaced ? ' ' : ',';
    }

    private static bool IsValue(string cell) =>
        IsNumber(cell) || new TableDialect(';').Kind(cell) == CellKind.Missing
        || ClockText.Parse(cell) is not null || ClockText.IsDate(cell);

    private static bool IsNumber(string cell) =>
        new TableDialect(';').Kind(cell) == CellKind.Number || new TableDialect(';', ',').Kind(cell) == CellKind.Number;

    private static double NumbersPerLine(List<string> lines, char separator) =>
        lines.Sum(line => new TableDialect(separator).Split(line).Count(IsNumber)) / Math.Max(1.0, lines.Count / 2);

    private static TableDialect WithMark(string path, TableDialect point, List<string> lines)
    {
        TableDialect comma = point with { DecimalMark = ',' };
        (int Index, string Cell)[] cells = [.. lines
            .Where(line => point.Separator == ';' || line.Contains(point.Separator == ',' ? '"' : ','))
            .Take(MarkLines).SelectMany(line => point.Split(line).Index())];
        var marked = cells.Where(cell => cell.Cell.AsSpan().ContainsAny('.', ',')).ToLookup(cell => ReadsEitherWay(cell.Cell));
        int Votes(TableDialect dialect) => marked[false].Count(cell =>
            cell.Cell.Contains(dialect.DecimalMark) && dialect.Kind(cell.Cell) == CellKind.Number);
        int commas = Votes(comma);
        int points = Votes(point) + (point.Separator == ',' ? marked[true].Count(cell => cell.Cell.Contains('.')) : 0);

        // A column that holds both 191 and 1.041 may well be one of whole numbers.
        HashSet<int> whole = [.. cells.Where(cell => Whole().IsMatch(cell.Cell)).Select(cell => cell.Index)];
        string? doubt = marked[true].FirstOrDefault(cell => cell.Cell.Contains(',') || whole.Contains(cell.Index)).Cell;
        if (commas == points && doubt is not null)
        {
            throw new InputException($"In {path}, '{doubt}' may have decimals or grouped thousands. "
                + "Name the decimal mark with --decimal comma or --decimal point.");
        }

        TableDialect found = commas > points ? comma : point;
        bool shown = marked[false].Select(cell => cell.Cell)
            .Any(cell => cell.Contains('.') && cell.Contains(',') && found.Kind(cell) == CellKind.Number);
        bool implied = Math.Min(commas, points) == 0
            && marked[true].Any(cell => !cell.Cell.Contains(found.DecimalMark) && whole.Contains(cell.Index));
        return found with { GroupsDigits = shown || implied };
    }

    [GeneratedRegex("^ *-?[0-9]+,[0-9]+([eE][-+]?[0-9]+)? *$")]
    private static partial Regex DecimalComma();

    [GeneratedRegex("^-?[0-9]{2,3}$")]
    private static partial Regex Whole();

    [GeneratedRegex(@",[ \t]")]
    private static partial Regex PaddedComma();

    [GeneratedRegex("^[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex EitherWay();
}
