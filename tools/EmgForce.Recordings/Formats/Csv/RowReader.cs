using System.Buffers;
using System.Runtime.CompilerServices;

namespace EmgForce.Recordings.Formats.Csv;

/// <summary>Deals the rows of a table out to their columns.</summary>
internal sealed class RowReader(LineReader source, TableDialect dialect, IReadOnlyList<ColumnUse> uses, int fewestCells)
{
    // Old Windows tools end a file with Ctrl+Z, and a logger that loses power ends it with zeros.
    private static readonly SearchValues<byte> Blanks = SearchValues.Create(" \t,;|\"\x1A\0"u8);

    private readonly RowLines _rows = new(source.Path);
    private readonly char[] _text = new char[Limits.LineCharacters];
    private readonly Row _row = new(uses.Count);
    private CellColumn[] _columns = [];

    public CellColumn[] Read(int firstLine, List<string> notes)
    {
        _columns = [.. uses.Select((use, index) => new CellColumn(_rows, index + 1, use, source))];
        InputException? shortRow = null;
        int? cutLine = null;
        int? blankLine = null;
        while (source.Next(out ReadOnlySpan<byte> line))
        {
            if (source.Number <= firstLine || (line is [< (byte)'0' and not (byte)'-', ..] && TableDialect.IsComment(Decode(line))))
            {
                continue;
            }

            if (!line.ContainsAnyExcept(Blanks))
            {
                blankLine ??= source.Number;
                continue;
            }

            // A short row is forgiven only as the last one.
            if (shortRow is not null)
            {
                throw shortRow;
            }

            int cells = Scan(source.IsUnfinished ? line.TrimEnd("\x1A\0"u8) : line);
            if (cells < fewestCells || (source.IsUnfinished && _rows.Count > 0 && StopsMidway(cells)))
            {
                (shortRow, cutLine) = (WrongWidth(cells), source.Number);
                continue;
            }

            _rows.InnerBlankLine ??= _rows.Count > 0 ? blankLine : blankLine = null;
            Keep(cells);
        }

        if (cutLine is not null)
        {
            notes.Add($"The last line, {cutLine}, is cut off and was left out.");
        }

        return _rows.Count > 0 ? _columns
            : throw shortRow ?? new InputException($"{source.Path} has no rows of numbers. Save or copy it again.");
    }

    /// <summary>Parses a line into the pending row, and counts its cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Scan(ReadOnlySpan<byte> line)
    {
        (byte separator, byte mark) = ((byte)dialect.Separator, (byte)dialect.DecimalMark);
        double[] values = _row.Values;
        int at = 0;
        int column = 0;
        _row.Texts.Clear();
        for (; column < values.Length; column++)
        {
            if (!CellScanner.NextNumber(line, separator, mark, ref at, out values[column]))
            {
                int next = at;
                if (!CellScanner.Next(line, separator, ref next, out ReadOnlySpan<byte> cell))
                {
                    break;
                }

                at = next;
                values[column] = cell.IsEmpty || uses[column] == ColumnUse.Skip ? double.NaN : ParseSlowly(cell, column);
            }
        }

        if (at < line.Length && line[at..].ContainsAnyExcept(Blanks))
        {
            throw WrongWidth(dialect.Split(Decode(line).ToString()).Length);
        }

        return column;
    }

    private double ParseSlowly(ReadOnlySpan<byte> cell, int column)
    {
        ReadOnlySpan<char> text = Decode(cell);
        if (uses[column] == ColumnUse.Exact && ClockText.Parse(text) is StartTime time)
        {
            return _columns[column].RunOn(time);
        }

        if (dialect.Parse(text, out double value) == CellKind.Text && _columns[column].FirstText is null)
        {
            _row.Texts.Add((column, text.ToString()));
        }

        return value;
    }

    // With no line ending, a last cell such as "-" or nothing at all is what was left of a number.
    private bool StopsMidway(int cells) =>
        cells > 0 && double.IsNaN(_row.Values[cells - 1]) && _columns[cells - 1].Count == _rows.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(int cells)
    {
        int row = _rows.Count;
        Limits.CheckSamples(source.Path, (row + 1L) * _columns.Length);
        _rows.Add(source.Number);
        for (int column = 0; column < _columns.Length; column++)
        {
            _columns[column].Add(row, column < cells ? _row.Values[column] : double.NaN);
        }

        foreach ((int column, string text) in _row.Texts)
        {
            _columns[column].FirstText = (row, text);
        }
    }

    private ReadOnlySpan<char> Decode(ReadOnlySpan<byte> bytes) => _text.AsSpan(0, source.Encoding.GetChars(bytes, _text));

    private InputException WrongWidth(int cells) => new(
        $"{source.Path}, line {source.Number}, has {cells} cells where the table has {_columns.Length}. Correct or remove that line.");

    private sealed class Row(int width)
    {
        public double[] Values { get; } = new double[width];

        public List<(int Column, string Text)> Texts { get; } = [];
    }
}
