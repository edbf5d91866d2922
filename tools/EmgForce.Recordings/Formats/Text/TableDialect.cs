using System.Buffers;

namespace EmgForce.Recordings.Formats.Text;

internal enum CellKind
{
    Empty,
    Missing,
    Number,
    Text,
}

/// <summary>How cells and numbers are written, whatever the user's locale.</summary>
/// <param name="Separator">A space stands for any run of spaces and tabs.</param>
/// <param name="DecimalMark">A point or a comma.</param>
/// <param name="GroupsDigits">Whether the other mark is known to group thousands, so that 1,234 is a number.</param>
internal sealed partial record TableDialect(char Separator, char DecimalMark = '.', bool GroupsDigits = false)
{
    private static readonly string[] MissingWords = ["na", "n/a", "#n/a", "<na>", "null", "none", "nat", "-", "--", "\\n"];
    private static readonly SearchValues<char> SignsAndDigits = SearchValues.Create("+-0123456789");
    private static readonly NumberFormatInfo CommaStyle = new() { NumberDecimalSeparator = "," };

    public static bool IsComment(ReadOnlySpan<char> line) =>
        line.TrimStart(" \"") is (['#' or '%', ..] or ['/', '/', ..]) and var text && !SpreadsheetError().IsMatch(text);

    /// <summary>Whether a line holds cells, rather than a comment or separators alone.</summary>
    public static bool IsRow(string line) => line.Any(char.IsLetterOrDigit) && !IsComment(line);

    /// <summary>Whether a row is one that a spreadsheet adds below the data.</summary>
    public static bool IsSummary(ReadOnlySpan<char> line) => Summary().IsMatch(line);

    /// <summary>The cells of a line, trimmed and unquoted.</summary>
    public string[] Split(string line)
    {
        List<string> cells = [];
        ReadOnlySpan<byte> bytes = System.Text.Encoding.UTF8.GetBytes(line);
        for (int at = 0; CellScanner.Next(bytes, (byte)Separator, ref at, out ReadOnlySpan<byte> cell);)
        {
            cells.Add(System.Text.Encoding.UTF8.GetString(cell).Replace("\"\"", "\"").Trim());
        }

        return [.. cells];
    }

    public CellKind Kind(ReadOnlySpan<char> cell) => Parse(cell, out _);

    /// <summary>The value is NaN unless the cell is a number that a float can hold.</summary>
    public CellKind Parse(ReadOnlySpan<char> cell, out double value)
    {
        cell = cell.Trim();
        if (TryParse(cell, out value) || (Plain(cell) is string plain && TryParse(plain, out value)))
        {
            CellKind kind = float.IsFinite((float)value) ? CellKind.Number : double.IsNaN(value) ? CellKind.Missing : CellKind.Text;
            value = kind == CellKind.Number ? value : double.NaN;
            return kind;
        }

        value = double.NaN;
        foreach (string word in MissingWords)
        {
            if (cell.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return CellKind.Missing;
            }
        }

        return cell.IsEmpty ? CellKind.Empty : CellKind.Text;
    }

    private bool TryParse(ReadOnlySpan<char> cell, out double value) =>
        double.TryParse(cell, NumberStyles.Float, DecimalMark == ',' ? CommaStyle : NumberFormatInfo.InvariantInfo, out value);

    /// <summary>The cell without a typeset minus sign, grouping or a stray decimal point; null if it has none.</summary>
    private string? Plain(ReadOnlySpan<char> cell)
    {
        if (cell is ['\u2212', not '\u2212', ..])
        {
            return "-" + (Plain(cell[1..]) ?? cell[1..].ToString());
        }

        if (!Grouped().IsMatch(cell))
        {
            // A spreadsheet leaves the points in a column that it took for text.
            return DecimalMark == ',' && cell.Contains('.') && !cell.Contains(',') ? cell.ToString().Replace('.', ',') : null;
        }

        char group = cell[cell.IndexOfAnyExcept(SignsAndDigits)];
        bool certain = group is not ('.' or ',') || GroupsDigits || cell.Contains(DecimalMark);
        return group != DecimalMark && certain ? cell.ToString().Replace(group.ToString(), "") : null;
    }

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}([., '\u2019\u00A0\u202F])[0-9]{3}(\\1[0-9]{3})*((?!\\1)[.,][0-9]+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^""?(grand total|total|sum|mean|average|median|min|max|std|count)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Summary();

    // #DIV/0!, #N/A, #### and their translations stand for a value, so their row must not vanish as a comment.
    [GeneratedRegex(@"^#(#+[,;\t|]|[\p{Lu}/0¡¿!?]+""?([,;\t|]|$))")]
    private static partial Regex SpreadsheetError();
}
