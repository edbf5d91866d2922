using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace EmgForce.Recordings.Formats.Csv;

/// <summary>Splits text into cells, the same way for the header and for the data.</summary>
internal static partial class Cells
{
    public static SepReaderOptions Options(char separator) => new(new Sep(separator))
    {
        HasHeader = false,
        DisableColCountCheck = true,
        Unescape = true,
        Trim = SepTrim.Outer,
    };

    public static string[] Split(string line, char separator)
    {
        using SepReader reader = Options(separator).FromText(line);
        string[] cells = new string[reader.MoveNext() ? reader.Current.ColCount : 0];
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = reader.Current[column].Span.Trim().ToString();
        }

        return cells;
    }

    /// <summary>Judges by data lines. A comma comes last: beside another separator it is a decimal mark.</summary>
    public static char FindSeparator(IReadOnlyList<string> lines) =>
        "\t;|,".FirstOrDefault(mark => 2 * lines.Count(line => Split(line, mark).Length > 1) >= lines.Count, ',');

    public static bool IsComment(ReadOnlySpan<char> line) =>
        line is ['#' or '%', ..] or ['/', '/', ..] && !SpreadsheetError().IsMatch(line);

    // #DIV/0!, #N/A, #### and their translations stand for a value, so their row must not vanish as a comment.
    [GeneratedRegex(@"^#(#+[,;\t|]|[\p{Lu}/0¡¿!?]+([,;\t|]|$))")]
    private static partial Regex SpreadsheetError();
}
