using System.Collections;

namespace EmgForce.Recordings.Formats.Text;

/// <summary>The numbers of one column, and which rows have none.</summary>
internal sealed class CellColumn(RowLines rows, int number, ColumnUse use, LineReader source)
{
    public const double LongestBridgeSeconds = 0.05;

    private const int ShownCharacters = 40;

    private readonly ValueBuffer<float> _floats = new(source, rows);
    private readonly ValueBuffer<double> _doubles = new(source, rows);
    private readonly BitArray _lacking = new(0);
    private double _latestTime;
    private double _days;

    /// <summary>The rows of the whole table, and their lines.</summary>
    public RowLines Rows => rows;

    /// <summary>How many rows hold a number.</summary>
    public int Count { get; private set; }

    /// <summary>The row after the last that holds a number.</summary>
    public int End { get; private set; }

    /// <summary>The numbers of a <see cref="ColumnUse.Number"/> column, skipping rows that have none.</summary>
    public ReadOnlySpan<float> Values => _floats.Items;

    /// <summary>The numbers of a <see cref="ColumnUse.Exact"/> column, skipping rows that have none.</summary>
    public ReadOnlySpan<double> Exact => _doubles.Items;

    /// <summary>What <see cref="Exact"/> counts seconds from, if the cells are clock times or dates rather than numbers.</summary>
    public TimeBase? Clock { get; private set; }

    /// <summary>The first cell that is neither a number nor empty nor a word such as NaN.</summary>
    public (int Row, string Text)? FirstText { get; set; }

    /// <summary>Whether so few missing values may hold the one before them unmarked.</summary>
    public static bool Bridges(double missing, double rateHz) => missing <= Math.Max(1, LongestBridgeSeconds * rateHz);

    public bool Has(int row) => use != ColumnUse.Skip && (row >= _lacking.Length || !_lacking[row]);

    public string Place(int row, string label) => $"{rows.Path}, line {rows[row]}, column {number} ('{label}')";

    public string? TextFault(string label) => FirstText is (int row, string text)
        ? $"{Place(row, label)} holds '{text[..Math.Min(text.Length, ShownCharacters)]}', which is not a plain, finite number."
            + (DialectFinder.ReadsEitherWay(text) ? " If its digits are grouped, name the decimal mark with --decimal." : "")
        : null;

    public int CountBefore(int row) => Enumerable.Range(0, row).Count(Has);

    /// <summary>How many of its numbers stand in rows where another column has none.</summary>
    public int RowsWithout(CellColumn other) => Enumerable.Range(0, End).Count(row => Has(row) && !other.Has(row));

    /// <summary>Of a value for each row, those of the rows that hold a number.</summary>
    public double[] Pick(double[] perRow) => [.. perRow.Where((_, row) => Has(row))];

    /// <summary>The runs with no number before the last one, counting only another column's rows if one is given.</summary>
    public IEnumerable<(int Row, int Length)> Holes(CellColumn? among)
    {
        for (int row = 0, start = 0, length = 0; row < End && Count < End; row++)
        {
            if (!Has(row) && (among?.Has(row) ?? true))
            {
                start = length++ == 0 ? row : start;
            }

            if (length > 0 && (Has(row) || row == End - 1))
            {
                yield return (start, length);
                length = 0;
            }
        }
    }

    /// <summary>Takes a few empty cells in the last rows as missing values, rather than as an early end.</summary>
    public void BridgeEnd(double rateHz) => End = Count > 0 && Bridges(rows.Count - End, rateHz) ? rows.Count : End;

    /// <summary>All its numbers as floats, skipping rows that have none.</summary>
    public float[] Numbers() => TakeHeld(among: this);

    /// <summary>
    /// A sample for each row up to the last number, so a column may end early. Short runs of empty cells hold the value before,
    /// with a note; a longer run, or text, gives no samples and a <see cref="Signal.Fault"/>. <see cref="Values"/> is empty afterwards.
    /// </summary>
    public Signal ToSignal(string label, SignalRole role, string unit, double rateHz, List<string> notes) =>
        ToSignal(label, role, unit, rateHz, notes, among: null, gapRows: []);

    /// <summary>The same over only the rows of another column, if one is given, and bridging any run that starts a known gap.</summary>
    public Signal ToSignal(
        string label, SignalRole role, string unit, double rateHz, List<string> notes, CellColumn? among, HashSet<int> gapRows)
    {
        var unread = new Signal(label, role, unit, rateHz, []);
        if (Count == 0 || FirstText is not null)
        {
            return Count == 0 ? unread : unread with { Fault = $"{TextFault(label)} Correct it or remove the row." };
        }

        (int row, int longest) = Holes(among).Where(hole => !gapRows.Contains(hole.Row)).DefaultIfEmpty().MaxBy(hole => hole.Length);
        if (!Bridges(longest, rateHz))
        {
            return unread with
            {
                Fault = $"{Place(row, label)} starts a run of {longest} missing values, and at most "
                    + $"{LongestBridgeSeconds * 1000} ms can be bridged. Split the file there, or drop the column.",
            };
        }

        float[] samples = TakeHeld(among);
        if (Holes(among).Sum(hole => hole.Length) is > 0 and int lacking)
        {
            notes.Add($"'{label}' lacks {lacking} of {samples.Length} values, the first on line {rows[Holes(among).First().Row]}; "
                + "the previous value was held.");
        }

        return unread with { Samples = samples };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, double value)
    {
        if (double.IsNaN(value) || use == ColumnUse.Skip)
        {
            Lack(row);
            return;
        }

        (Count, End) = (Count + 1, row + 1);
        if (use == ColumnUse.Number)
        {
            _floats.Add((float)value);
        }
        else
        {
            _doubles.Add(value);
        }
    }

    /// <summary>Seconds that keep rising when a time of day passes midnight.</summary>
    public double RunOn(StartTime time)
    {
        _days += time.Base == TimeBase.TimeOfDay && time.Seconds < _latestTime - StartTime.DaySeconds / 2 ? 1 : 0;
        (Clock, _latestTime) = (Clock ?? time.Base, time.Seconds);
        return time.Seconds + _days * StartTime.DaySeconds;
    }

    private void Lack(int row)
    {
        if (row >= _lacking.Length)
        {
            _lacking.Length = 2 * row + 64;
        }

        _lacking[row] = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] TakeHeld(CellColumn? among)
    {
        if (Values.Length == End && among is null)
        {
            return _floats.Take();
        }

        float[] samples = GC.AllocateUninitializedArray<float>(among?.CountBefore(End) ?? End);
        for (int row = 0, taken = 0, given = 0; row < End; row++)
        {
            // Nothing comes before a gap at the start, and a zero there would be a step as large as the offset.
            taken += Has(row) ? 1 : 0;
            if (among?.Has(row) ?? true)
            {
                int index = Math.Max(0, taken - 1);
                samples[given++] = use == ColumnUse.Number ? Values[index] : (float)Exact[index];
            }
        }

        _floats.Release();
        return samples;
    }
}
