using System.Buffers;

namespace EmgForce.Recordings.Formats.Text;

/// <summary>Deals the rows of a table out to their columns.</summary>
internal sealed class RowReader(LineReader source, TableDialect dialect, IReadOnlyList<ColumnUse> uses, int fewestCells, int finalDecimals)
{
    private const int MostWrappedLines = 20;

    // Old Windows tools end a file with Ctrl+Z, and a logger that loses power ends it with zeros.
    private static readonly SearchValues<byte> Blanks = SearchValues.Create(" \t,;|\"\x1A\0"u8);

    private readonly RowLines _rows = new(source.Path);
    private readonly char[] _text = new char[Limits.LineCharacters];
    private readonly HashSet<string> _above = [];
    private readonly HashSet<string> _notes = [];
    private ParsedRow _row = new(uses.Count);
    private CellColumn[] _columns = [];
    private int? _blankLine;

    // A short row waits for the next to show whether columns have ended, or the table has, or the row is damaged.
    private ParsedRow? _doubtful;
    private ParsedRow? _narrowed;
    private int _latestCells;

    public static int FinalDecimals(ReadOnlySpan<char> line, char mark)
    {
        line = line.TrimEnd(" \t,;|\"");
        return line.LastIndexOfAnyExceptInRange('0', '9') is >= 0 and int at && line[at] == mark ? line.Length - at - 1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CellColumn[] Read(int firstLine, List<string> notes)
    {
        _columns = [.. uses.Select((use, index) => new CellColumn(_rows, index + 1, use, source))];
        while (source.Next(out ReadOnlySpan<byte> line))
        {
            if (source.Number <= firstLine)
            {
                _above.Add(Decode(line).ToString());
                continue;
            }

            if (line is not [(>= (byte)'0' and <= (byte)'9') or (byte)'-', ..] && IsNoRow(line))
            {
                continue;
            }

            line = source.IsUnfinished ? line.TrimEnd("\x1A\0"u8) : line;
            _row.Line = source.Number;
            line = line.Contains((byte)'"') && CellScanner.LeavesQuoteOpen(line, (byte)dialect.Separator) ? JoinWrapped(line) : line;
            bool summary = line is [> (byte)'9' or (byte)'"', ..] && _rows.Count > 0 && _columns[0].FirstText is null
                && TableDialect.IsSummary(Decode(line));
            _row.Cells = summary ? 0 : Scan(line);
            Judge(line);
        }

        notes.AddRange(_notes);
        if (_doubtful is not null)
        {
            notes.Add(_doubtful.HasNumbers ? $"The last line, {_doubtful.Line}, is cut off and was left out."
                : $"The text from line {_doubtful.Line} on was left out.");
        }

        return _rows.Count > 0 ? _columns : throw new InputException($"{source.Path} has no whole rows of numbers. Save or copy it again.");
    }

    private bool IsNoRow(ReadOnlySpan<byte> line)
    {
        if (!line.ContainsAnyExcept(Blanks))
        {
            _blankLine ??= _rows.Count > 0 ? source.Number : null;
            return true;
        }

        ReadOnlySpan<char> text = Decode(line).TrimStart('\uFEFF');
        bool repeated = _above.GetAlternateLookup<ReadOnlySpan<char>>().Contains(text);
        if (repeated && !TableDialect.IsComment(text))
        {
            _notes.Add("The header comes again further down; the rows after it were read on as one recording.");
        }

        return repeated || TableDialect.IsComment(text);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Judge(ReadOnlySpan<byte> line)
    {
        // A capture from a serial port starts in the middle of a line.
        if (_rows.Count == 0 && _doubtful is not null && _row.Cells >= fewestCells)
        {
            _notes.Add($"The first row, on line {_doubtful.Line}, is cut off and was left out.");
            _doubtful = null;
        }

        if (_doubtful is not null)
        {
            if (!_row.HasNumbers)
            {
                return;
            }

            if (_doubtful.Cells < fewestCells && (!_doubtful.HasNumbers || _row.Cells > _doubtful.Cells))
            {
                throw WrongWidth(_doubtful.Line, _doubtful.Cells);
            }

            Keep(_doubtful);
            (_narrowed, _doubtful) = (_doubtful, null);
        }

        if (_row.Cells > _narrowed?.Cells)
        {
            throw WrongWidth(_narrowed.Line, _narrowed.Cells);
        }

        if (_row.Cells < (_narrowed?.Cells ?? fewestCells) || (source.IsUnfinished && _rows.Count > 0 && StopsMidway(line)))
        {
            (_doubtful, _row) = (_row, new ParsedRow(uses.Count));
            return;
        }

        Keep(_row);
    }

    /// <summary>A remark in quotation marks may go on over a few lines, but not over one that is a whole row.</summary>
    private byte[] JoinWrapped(ReadOnlySpan<byte> opening)
    {
        byte[] joined = [.. opening];
        byte separator = (byte)dialect.Separator;
        for (int count = 0; CellScanner.LeavesQuoteOpen(joined, separator) && source.Next(out ReadOnlySpan<byte> line); count++)
        {
            string[] cells = dialect.Split(Decode(line).ToString());
            bool row = cells.Length >= fewestCells && cells is [string first, ..] && dialect.Kind(first) == CellKind.Number;
            if (row || count == MostWrappedLines || joined.Length + line.Length >= Limits.LineCharacters)
            {
                throw new InputException($"{source.Path}, line {_row.Line}, opens a quotation mark that it does not close. Correct it.");
            }

            joined = [.. joined, (byte)' ', .. line];
        }

        return joined;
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
            throw WrongWidth(source.Number, dialect.Split(Decode(line).ToString()).Length);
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

    // With no line ending, a last cell such as "-", or one with too few decimals, is what was left of a number.
    private bool StopsMidway(ReadOnlySpan<byte> line) =>
        (_row.Cells < _latestCells && (fewestCells == 1 || _columns[_row.Cells].Count == _rows.Count))
        || FinalDecimals(Decode(line), dialect.DecimalMark) < finalDecimals
        || (_row.Cells > 0 && double.IsNaN(_row.Values[_row.Cells - 1]) && _columns[_row.Cells - 1].Count == _rows.Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(ParsedRow kept)
    {
        int row = _rows.Count;
        Limits.CheckSamples(source.Path, (row + 1L) * _columns.Length);
        _rows.Add(kept.Line);
        (_rows.InnerBlankLine, _latestCells) = (_blankLine, kept.Cells);
        for (int column = 0; column < _columns.Length; column++)
        {
            _columns[column].Add(row, column < kept.Cells ? kept.Values[column] : double.NaN);
        }

        foreach ((int column, string text) in kept.Texts)
        {
            _columns[column].FirstText ??= (row, text);
        }
    }

    private ReadOnlySpan<char> Decode(ReadOnlySpan<byte> bytes) => _text.AsSpan(0, source.Encoding.GetChars(bytes, _text));

    private InputException WrongWidth(int line, int cells) => new(
        $"{source.Path}, line {line}, has {cells} cells where the table has {_columns.Length}. Correct or remove that line.");
}
