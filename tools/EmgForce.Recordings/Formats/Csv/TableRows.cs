using nietras.SeparatedValues;

namespace EmgForce.Recordings.Formats.Csv;

/// <summary>Deals the rows below the header out to their columns.</summary>
internal sealed class TableRows(string path, TableLayout layout, TableColumn[] columns, List<string> notes)
{
    private InputException? _shortRow;
    private int _shortLine;
    private int _firstBlankLine;

    /// <summary>The line of the file on which each row stands.</summary>
    public List<int> Lines { get; } = [];

    /// <summary>The first empty line between two rows, if there is one.</summary>
    public int? InnerBlankLine => _firstBlankLine > 0 && _firstBlankLine < Lines[^1] ? _firstBlankLine : null;

    public void Read(TextReader text)
    {
        for (int skipped = 0; skipped < layout.LinesBeforeData; skipped++)
        {
            text.ReadLine();
        }

        int line = layout.LinesBeforeData;
        try
        {
            using SepReader reader = Cells.Options(layout.Separator).From(text);
            foreach (SepReader.Row row in reader)
            {
                Add(row, ++line);
            }
        }
        catch (NotSupportedException problem)
        {
            // Sep's own limit on a row, met before ours can be checked.
            throw TableLayout.LineTooLong(path, line + 1, problem);
        }

        if (Lines.Count == 0)
        {
            throw _shortRow ?? new InputException($"{path} has no rows of numbers. Save or copy it again.");
        }

        if (_shortRow is not null)
        {
            notes.Add($"The last line, {_shortLine}, is cut off and was left out.");
        }
    }

    private void Add(SepReader.Row row, int line)
    {
        if (row.LineNumberToExcl - row.LineNumberFrom > 1)
        {
            throw new InputException(
                $"{path}, line {line}, opens a quotation mark that it does not close. Keep each row on one line.");
        }

        if (row.Span.Length > Limits.LineCharacters)
        {
            throw TableLayout.LineTooLong(path, line);
        }

        if (Cells.IsComment(row.Span))
        {
            return;
        }

        int filled = row.ColCount;
        while (filled > 0 && IsBlank(row[filled - 1].Span))
        {
            filled--;
        }

        if (filled == 0)
        {
            _firstBlankLine = _firstBlankLine == 0 ? line : _firstBlankLine;
            return;
        }

        // A short row is forgiven only as the last one.
        if (_shortRow is not null || filled > columns.Length)
        {
            throw _shortRow ?? WrongWidth(line, filled);
        }

        if (row.ColCount < layout.FewestCells)
        {
            (_shortRow, _shortLine) = (WrongWidth(line, row.ColCount), line);
            return;
        }

        Limits.CheckSamples(path, (Lines.Count + 1L) * columns.Length);
        Lines.Add(line);
        for (int column = 0; column < columns.Length; column++)
        {
            columns[column].Add(column < filled ? row[column].Span : [], layout.Parser, line);
        }
    }

    // Old Windows tools end a file with Ctrl+Z, and a logger that loses power ends it with zeros.
    private static bool IsBlank(ReadOnlySpan<char> cell) => cell.Trim("\x1A\0").IsWhiteSpace();

    private InputException WrongWidth(int line, int cells) => new(
        $"{path}, line {line}, has {cells} cells where the header has {columns.Length}. Correct or remove that line.");
}
