using System.Runtime.InteropServices;

namespace EmgForce.Recordings.Formats.Csv;

/// <summary>Collects one column's cells, and turns them into a signal once the rate is known.</summary>
internal sealed class TableColumn(string path, int number, Heading heading)
{
    private const double LongestBridgeSeconds = 0.05;
    private const int ShownCharacters = 40;

    private readonly List<float> _values = [];
    private float _held;
    private int _numbers;
    private int _gap;
    private int _gapLine;
    private int _longestGap;
    private int _longestGapLine;
    private int _firstGapLine;
    private string? _textFault;

    public Heading Heading => heading;

    /// <summary>Where set, receives every value in full precision, since time needs more than a float.</summary>
    public List<double>? Exact { get; init; }

    public bool HasNumbers => _numbers > 0;

    /// <summary>Why the column cannot serve as a clock, which needs a number in every row.</summary>
    public string? ClockFault => _textFault ?? (_longestGap > 0 ? $"{Place(_firstGapLine)} has no value." : null);

    public string Place(int line) => $"{path}, line {line}, column {number} ('{heading.Label}')";

    public void Add(ReadOnlySpan<char> cell, CellParser parser, int line)
    {
        CellKind kind = parser.Parse(cell, out double value);
        Exact?.Add(value);
        if (kind == CellKind.Number)
        {
            _held = (float)value;
            _gap = 0;
            if (_numbers++ == 0)
            {
                // Nothing comes before a gap at the start, and a zero there would be a step as large as the offset.
                CollectionsMarshal.AsSpan(_values).Fill(_held);
            }
        }
        else
        {
            NoteGap(line);
            if (kind == CellKind.Text)
            {
                _textFault ??= $"{Place(line)} holds '{cell[..Math.Min(cell.Length, ShownCharacters)]}', "
                    + "which is not a plain, finite number.";
            }
        }

        _values.Add(_held);
    }

    public Signal ToSignal(SignalRole role, double rateHz, List<string> notes)
    {
        var unread = new Signal(heading.Label, role, heading.Unit, rateHz, []);
        if (!HasNumbers)
        {
            return unread;
        }

        if (_textFault is not null)
        {
            return unread with { Fault = $"{_textFault} Correct it or remove the row." };
        }

        if (_longestGap > Math.Max(1, LongestBridgeSeconds * rateHz))
        {
            return unread with
            {
                Fault = $"{Place(_longestGapLine)} starts a run of {_longestGap} missing values, and at most "
                    + $"{LongestBridgeSeconds * 1000} ms can be bridged. Split the file there, or drop the column.",
            };
        }

        if (_longestGap > 0)
        {
            notes.Add($"'{heading.Label}' lacks {_values.Count - _numbers} of {_values.Count} values, the first on line "
                + $"{_firstGapLine}; the previous value was held.");
        }

        return unread with { Samples = [.. _values] };
    }

    private void NoteGap(int line)
    {
        _gapLine = _gap++ == 0 ? line : _gapLine;
        _firstGapLine = _longestGap == 0 ? line : _firstGapLine;
        if (_gap > _longestGap)
        {
            (_longestGap, _longestGapLine) = (_gap, _gapLine);
        }
    }
}
