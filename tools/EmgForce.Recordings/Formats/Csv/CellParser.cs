using System.Globalization;
using System.Text.RegularExpressions;

namespace EmgForce.Recordings.Formats.Csv;

internal enum CellKind
{
    Empty,
    Missing,
    Number,
    Text,
}

/// <summary>Reads numbers with one decimal mark and no digit grouping, whatever the user's locale.</summary>
internal sealed partial class CellParser(bool decimalComma)
{
    private static readonly string[] MissingWords = ["na", "n/a", "#n/a", "null", "none"];

    private readonly NumberFormatInfo _style = new() { NumberDecimalSeparator = decimalComma ? "," : "." };

    /// <summary>A comma is the decimal mark only where some cell cannot be a grouped number such as 1,234.</summary>
    public static CellParser For(IEnumerable<string> cells)
    {
        CellParser withComma = new(decimalComma: true), withPoint = new(decimalComma: false);
        int votes = 0;
        foreach (string cell in cells)
        {
            if (cell.Contains(',') && !Grouped().IsMatch(cell) && withComma.Kind(cell) == CellKind.Number)
            {
                votes++;
            }
            else if (cell.Contains('.') && withPoint.Kind(cell) == CellKind.Number)
            {
                votes--;
            }
        }

        return votes > 0 ? withComma : withPoint;
    }

    public CellKind Kind(ReadOnlySpan<char> cell) => Parse(cell, out _);

    /// <summary>The value is NaN unless the cell is a number that a float can hold.</summary>
    public CellKind Parse(ReadOnlySpan<char> cell, out double value)
    {
        cell = cell.Trim();
        if (double.TryParse(cell, NumberStyles.Float, _style, out value))
        {
            if (float.IsFinite((float)value))
            {
                return CellKind.Number;
            }

            CellKind kind = double.IsNaN(value) ? CellKind.Missing : CellKind.Text;
            value = double.NaN;
            return kind;
        }

        // A typeset minus sign.
        if (cell is ['\u2212', not '\u2212', ..])
        {
            return Parse(string.Concat("-", cell[1..]), out value);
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

    [GeneratedRegex("^[-+\u2212]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex Grouped();
}
