using System.Collections;
using System.Runtime.CompilerServices;

namespace EmgForce.Recordings.Formats.Csv;

/// <summary>The numbers of one column, and which rows have none.</summary>
internal sealed class CellColumn(RowLines rows, int number, ColumnUse use, LineReader source)
{
    public const double LongestBridgeSeconds = 0.05;

    private const int ShownCharacters = 40;

    private readonly ValueBuffer<float> _floats = new(source);
    private readonly ValueBuffer<double> _doubles = new(source);
    private readonly BitArray _lacking = new(0);
    private double _latestTime;
    private double _days;

    /// <summary>The rows of the whole table, and their lines.</summary>
    public RowLines Rows => rows;

    /// <summary>How many rows hold a number.</summary>
    public int Count { get; private set; }

    /// <summary>The numbers of a <see cref="ColumnUse.Number"/> column, skipping rows that have none.</summary>
    public ReadOnlySpan<float> Values => _floats.Items;

    /// <summary>The numbers of a <see cref="ColumnUse.Exact"/> column, skipping rows that have none.</summary>
    public ReadOnlySpan<double> Exact => _doubles.Items;

    /// <summary>What <see cref="Exact"/> counts seconds from, if the cells are clock times or dates rather than numbers.</summary>
    public TimeBase? Clock { get; private set; }

    /// <summary>The first cell that is neither a number nor empty nor a word such as NaN.</summary>
    public (int Row, string Text)? FirstText { get; set; }

    public bool Has(int row) => use != ColumnUse.Skip && (row >= _lacking.Length || !_lacking[row]);

    public string Place(int row, string label) => $"{rows.Path}, line {rows[row]}, column {number} ('{label}')";

    public string? TextFault(string label) => FirstText is (int row, string text)
        ? $"{Place(row, label)} holds '{text[..Math.Min(text.Length, ShownCharacters)]}', which is not a plain, finite number."
        : null;

    /// <summary>
    /// A sample for each row up to the last number, so a column may end early. Short runs of empty cells hold the value before,
    /// with a note; a longer run, or text, gives no samples and a <see cref="Signal.Fault"/>. <see cref="Values"/> is empty afterwards.
    /// </summary>
    public Signal ToSignal(string label, SignalRole role, string unit, double rateHz, List<string> notes)
    {
        var unread = new Signal(label, role, unit, rateHz, []);
        if (Count == 0 || FirstText is not null)
        {
            return Count == 0 ? unread : unread with { Fault = $"{TextFault(label)} Correct it or remove the row." };
        }

        int end = rows.Count;
        while (!Has(end - 1))
        {
            end--;
        }

        (int first, int longestStart, int longest) = Holes(end);
        if (longest > Math.Max(1, LongestBridgeSeconds * rateHz))
        {
            return unread with
            {
                Fault = $"{Place(longestStart, label)} starts a run of {longest} missing values, and at most "
                    + $"{LongestBridgeSeconds * 1000} ms can be bridged. Split the file there, or drop the column.",
            };
        }

        if (longest > 0)
        {
            notes.Add($"'{label}' lacks {end - Count} of {end} values, the first on line {rows[first]}; the previous value was held.");
        }

        return unread with { Samples = TakeHeld(end) };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, double value)
    {
        if (double.IsNaN(value) || use == ColumnUse.Skip)
        {
            Lack(row);
            return;
        }

        Count++;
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
        _days += time.Base == TimeBase.TimeOfDay && time.Seconds < _latestTime - ClockText.DaySeconds / 2 ? 1 : 0;
        (Clock, _latestTime) = (Clock ?? time.Base, time.Seconds);
        return time.Seconds + _days * ClockText.DaySeconds;
    }

    private void Lack(int row)
    {
        if (row >= _lacking.Length)
        {
            _lacking.Length = 2 * row + 64;
        }

        _lacking[row] = true;
    }

    private (int First, int LongestStart, int Longest) Holes(int end)
    {
        (int first, int longestStart, int longest) = (0, 0, 0);
        for (int row = 0, run = 0; row < end && Count < end; row++)
        {
            run = Has(row) ? 0 : run + 1;
            if (run > longest)
            {
                (first, longestStart, longest) = (longest == 0 ? row : first, row - run + 1, run);
            }
        }

        return (first, longestStart, longest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] TakeHeld(int end)
    {
        float[] samples = GC.AllocateUninitializedArray<float>(end);
        for (int row = 0, taken = 0; row < end; row++)
        {
            // Nothing comes before a gap at the start, and a zero there would be a step as large as the offset.
            taken += Has(row) ? 1 : 0;
            int index = Math.Max(0, taken - 1);
            samples[row] = use == ColumnUse.Number ? Values[index] : (float)Exact[index];
        }

        _floats.Release();
        return samples;
    }
}
