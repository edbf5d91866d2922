using System.Runtime.InteropServices;

namespace EmgForce.Recordings.Formats.Csv;

/// <summary>Collects one column's cells, and turns them into a signal once the rate is known.</summary>
internal sealed class TableColumn(string path, int number, Heading heading)
{
    private const double LongestBridgeSeconds = 0.05;
    private const int ShownCharacters = 40;

    private readonly List<float> values = [];
    private float held;
    private int numbers;
    private int gap;
    private int gapLine;
    private int longestGap;
    private int longestGapLine;
    private int firstGapLine;
    private string? textFault;

    public Heading Heading => heading;

    /// <summary>Where set, receives every value in full precision, since time needs more than a float.</summary>
    public List<double>? Exact { get; init; }

    public bool HasNumbers => numbers > 0;

    /// <summary>Why the column cannot serve as a clock, which needs a number in every row.</summary>
    public string? ClockFault => textFault ?? (longestGap > 0 ? $"{Place(firstGapLine)} has no value." : null);

    public string Place(int line) => $"{path}, line {line}, column {number} ('{heading.Label}')";

    public void Add(ReadOnlySpan<char> cell, CellParser parser, int line)
    {
        CellKind kind = parser.Parse(cell, out double value);
        Exact?.Add(value);
        if (kind == CellKind.Number)
        {
            held = (float)value;
            gap = 0;
            if (numbers++ == 0)
            {
                // Nothing comes before a gap at the start, and a zero there would be a step as large as the offset.
                CollectionsMarshal.AsSpan(values).Fill(held);
            }
        }
        else
        {
            NoteGap(line);
            if (kind == CellKind.Text)
            {
                textFault ??= $"{Place(line)} holds '{cell[..Math.Min(cell.Length, ShownCharacters)]}', "
                    + "which is not a plain, finite number.";
            }
        }

        values.Add(held);
    }

    public Signal ToSignal(SignalRole role, double rateHz, List<string> notes)
    {
        var unread = new Signal(heading.Label, role, heading.Unit, rateHz, []);
        if (!HasNumbers)
        {
            return unread;
        }

        if (textFault is not null)
        {
            return unread with { Fault = $"{textFault} Correct it or remove the row." };
        }

        if (longestGap > Math.Max(1, LongestBridgeSeconds * rateHz))
        {
            return unread with
            {
                Fault = $"{Place(longestGapLine)} starts a run of {longestGap} missing values, and at most "
                    + $"{LongestBridgeSeconds * 1000} ms can be bridged. Split the file there, or drop the column.",
            };
        }

        if (longestGap > 0)
        {
            notes.Add($"'{heading.Label}' lacks {values.Count - numbers} of {values.Count} values, the first on line "
                + $"{firstGapLine}; the previous value was held.");
        }

        return unread with { Samples = [.. values] };
    }

    private void NoteGap(int line)
    {
        gapLine = gap++ == 0 ? line : gapLine;
        firstGapLine = longestGap == 0 ? line : firstGapLine;
        if (gap > longestGap)
        {
            (longestGap, longestGapLine) = (gap, gapLine);
        }
    }
}
