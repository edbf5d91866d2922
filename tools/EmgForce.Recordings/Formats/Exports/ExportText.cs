namespace EmgForce.Recordings.Formats.Exports;

/// <summary>What the headers of makers' text files have in common.</summary>
internal static class ExportText
{
    /// <summary>A number with a decimal point or comma, or null. Headers never group digits.</summary>
    public static double? Number(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value) ? value : null;

    /// <summary>Whether most of a row is numbers, so that it is no title or heading even if one cell is spoilt.</summary>
    public static bool IsData(string line)
    {
        string[] words = line.Split([',', ';', '\t', '|', ' ', '"'], StringSplitOptions.RemoveEmptyEntries);
        return TableDialect.IsRow(line)
            && 3 * words.Count(word => word.TrimStart('-', '\u2212') is [>= '0' and <= '9', ..]) >= 2 * words.Length;
    }

    /// <summary>The index of the first line from <paramref name="start"/> on that passes the test.</summary>
    /// <param name="table">The file.</param>
    /// <param name="start">An index of its lines.</param>
    /// <param name="test">Judges a line.</param>
    /// <param name="sought">What the error says the file lacks.</param>
    public static int Find(this TextTable table, int start, Func<string, bool> test, string sought = "rows of numbers")
    {
        for (int index = start; index < table.Lines.Count; index++)
        {
            if (test(table.Lines[index]))
            {
                return index;
            }
        }

        throw new InputException($"{table.Path} has no {sought}. Export or copy it again.");
    }

    /// <summary>A line's cells, less the empty ones at its end.</summary>
    public static string[] Filled(this TableDialect dialect, string line)
    {
        string[] cells = dialect.Split(line);
        return cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
    }
}
