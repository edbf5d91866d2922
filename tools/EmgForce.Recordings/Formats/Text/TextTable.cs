namespace EmgForce.Recordings.Formats.Text;

/// <summary>
/// Rows of cells in a text file of any encoding and line ending: what every text format reads through. Look at
/// <see cref="Lines"/> to find the first row of data, take its <see cref="DialectFrom"/>, then <see cref="Read"/>.
/// </summary>
internal sealed class TextTable
{
    private const int FirstCharacters = 1 << 20;
    private const int FirstLines = 4000;
    private const int FewestTellingRows = 16;

    private readonly Stream _stream;
    private readonly ReadOptions _options;
    private readonly Encoding _encoding;

    public TextTable(Stream stream, string path, ReadOptions options)
    {
        (_stream, Path, _options) = (stream, path, options);
        _encoding = TextDecoding.Of(stream, path, options.Encoding);
        using var reader = new LineReader(stream, _encoding, path);
        List<string> lines = [];
        for (int characters = 0; characters < FirstCharacters && lines.Count < FirstLines && reader.Next(out ReadOnlySpan<byte> line);)
        {
            lines.Add(reader.Encoding.GetString(line).Trim('\0', '\x1A', '\uFEFF'));
            characters += line.Length;
        }

        Lines = lines;
    }

    public string Path { get; }

    public bool AssumesCodePage => _encoding.IsSingleByte && _options.Encoding is null;

    /// <summary>The first few thousand lines, empty ones too, without their endings.</summary>
    public IReadOnlyList<string> Lines { get; }

    /// <summary>A file's first bytes as text with no byte-order mark, by which to recognise it. Null for binary data.</summary>
    public static string? Opening(ReadOnlySpan<byte> start) => TextDecoding.Detect(start)?.GetString(start).TrimStart('\uFEFF');

    /// <summary>How the rows from this index of <see cref="Lines"/> on are written. The separator is found unless given.</summary>
    public TableDialect DialectFrom(int firstLine, char? separator = null) =>
        DialectFinder.Find(Path, [.. Lines.Skip(firstLine)], separator, _options.DecimalMark);

    /// <summary>Reads to the end of the file, past comments and empty rows. A cut-off last line is left out, with a note.</summary>
    /// <param name="firstLine">The index in <see cref="Lines"/> of the first row of data.</param>
    /// <param name="dialect">From <see cref="DialectFrom"/>.</param>
    /// <param name="uses">One for each column. A row with more filled cells is an error.</param>
    /// <param name="fewestCells">A row with fewer is an error, unless the columns that it lacks have ended for good.</param>
    /// <param name="notes">Receives what was repaired.</param>
    public CellColumn[] Read(int firstLine, TableDialect dialect, IReadOnlyList<ColumnUse> uses, int fewestCells, List<string> notes)
    {
        Limits.CheckSignals(Path, uses.Count);
        using var reader = new LineReader(_stream, _encoding, Path);
        return new RowReader(reader, dialect, uses, fewestCells, FixedDecimals(firstLine, dialect)).Read(firstLine, notes);
    }

    /// <summary>How many decimals end every row, or 0 if that varies.</summary>
    private int FixedDecimals(int firstLine, TableDialect dialect)
    {
        int[] counts = [.. Lines.Skip(firstLine).SkipLast(1).Where(line => line.Any(char.IsAsciiDigit) && !TableDialect.IsComment(line))
            .Select(line => RowReader.FinalDecimals(line, dialect.DecimalMark))];
        return counts.Length >= FewestTellingRows && counts.Distinct().Count() == 1 ? counts[0] : 0;
    }
}

internal enum ColumnUse
{
    /// <summary>Floats. Text among them is an error only once the signal has a use.</summary>
    Number,

    /// <summary>Doubles, for times and counters. Clock times and dates become seconds, and run on past midnight.</summary>
    Exact,

    Skip,
}
