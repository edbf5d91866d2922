namespace EmgForce.Recordings.Formats.Text;

/// <summary>The line of the file on which each row stands, kept only where lines were skipped.</summary>
internal sealed class RowLines(string path)
{
    private readonly List<int> _rows = [];
    private readonly List<int> _lines = [];
    private int _nextLine;

    public string Path => path;

    public int Count { get; private set; }

    /// <summary>The first empty line between two rows, if there is one.</summary>
    public int? InnerBlankLine { get; set; }

    public int this[int row]
    {
        get
        {
            int found = _rows.BinarySearch(row);
            int run = found < 0 ? ~found - 1 : found;
            return _lines[run] + row - _rows[run];
        }
    }

    public void Add(int line)
    {
        if (line != _nextLine)
        {
            _rows.Add(Count);
            _lines.Add(line);
        }

        _nextLine = line + 1;
        Count++;
    }
}
