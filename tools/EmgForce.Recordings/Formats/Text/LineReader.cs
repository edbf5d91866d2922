namespace EmgForce.Recordings.Formats.Text;

/// <summary>Gives a text's lines as bytes in which ASCII is itself, so that numbers need no decoding.</summary>
internal sealed class LineReader : IDisposable
{
    private const int BufferBytes = 1 << 18;

    private readonly Stream _file;
    private readonly Stream _text;
    private readonly byte[] _buffer = new byte[BufferBytes];
    private int _start;
    private int _end;
    private bool _drained;
    private long? _lineCount;

    public LineReader(Stream file, Encoding encoding, string path)
    {
        bool wide = encoding.GetByteCount("0") > 1;
        file.Position = 0;
        (_file, Path, Encoding) = (file, path, wide ? Encoding.UTF8 : encoding);
        _text = wide ? Encoding.CreateTranscodingStream(file, encoding, Encoding.UTF8, leaveOpen: true) : file;
        Fill();
        _start = _buffer.AsSpan(0, _end).StartsWith("\uFEFF"u8) ? 3 : 0;
    }

    public string Path { get; }

    /// <summary>That of the lines given, which may not be the file's.</summary>
    public Encoding Encoding { get; }

    /// <summary>Of the latest line, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>Whether the latest line stops at the end of the file with no line ending.</summary>
    public bool IsUnfinished { get; private set; }

    /// <summary>Roughly the share of the file that has been given out.</summary>
    public double Progress => (double)Math.Max(1, _file.Position - (_end - _start)) / Math.Max(1, _file.Length);

    /// <summary>How many lines follow the latest, up to the last that is not empty. Negative where only reading on can tell.</summary>
    public long LinesLeft => (_lineCount ??= _text == _file ? CountLines() : 0) - Number;

    /// <summary>The line lasts until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next(out ReadOnlySpan<byte> line)
    {
        while (true)
        {
            ReadOnlySpan<byte> rest = _buffer.AsSpan(_start, _end - _start);
            int length = rest.IndexOfAny((byte)'\n', (byte)'\r');
            line = length < 0 ? rest : rest[..length];
            if (line.Length > Limits.LineCharacters)
            {
                SkipPadding(line);
                continue;
            }

            // The two bytes after a carriage return may belong to the same ending.
            if (_drained || (length >= 0 && length + 2 < rest.Length))
            {
                IsUnfinished = length < 0;
                _start += line.Length + EndingLength(rest[line.Length..]);
                Number++;
                return !rest.IsEmpty;
            }

            Fill();
        }
    }

    public void Dispose()
    {
        if (_text != _file)
        {
            _text.Dispose();
        }
    }

    // Python on Windows doubles the carriage return unless it is told not to.
    private static int EndingLength(ReadOnlySpan<byte> ending) => ending switch
    {
        [] => 0,
        [(byte)'\r', (byte)'\n', ..] => 2,
        [(byte)'\r', (byte)'\r', (byte)'\n', ..] => 3,
        _ => 1,
    };

    // A logger that loses power leaves the rest of its file as zeros.
    private void SkipPadding(ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> kept = line.TrimEnd((byte)0);
        if (kept.Length > Limits.LineCharacters)
        {
            throw new InputException($"{Path}, line {Number + 1}, is longer than the limit of {Limits.LineCharacters:N0} characters. "
                + "Write a row per sample.");
        }

        _start += line.Length - kept.Length;
        kept.CopyTo(_buffer.AsSpan(_start));
    }

    private long CountLines()
    {
        long resume = _file.Position;
        (long feeds, long lines) = (0, 0);
        byte[] block = new byte[BufferBytes];
        _file.Position = 0;
        for (int count; (count = _file.Read(block)) > 0;)
        {
            ReadOnlySpan<byte> filled = block.AsSpan(0, count).TrimEnd("\r\n"u8);
            feeds += filled.Count((byte)'\n');
            lines = filled.IsEmpty ? lines : feeds + 1;
            feeds += block.AsSpan(filled.Length..count).Count((byte)'\n');
        }

        _file.Position = resume;
        return lines;
    }

    private void Fill()
    {
        _buffer.AsSpan(_start, _end - _start).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        _end += _text.ReadAtLeast(_buffer.AsSpan(_end), BufferBytes - _end, throwOnEndOfStream: false);
        _drained = _end < BufferBytes;
    }
}
