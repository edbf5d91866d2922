namespace EmgForce.Recordings.Formats.Csv;

/// <summary>
/// Picks out what must be known before a table is read: its times, which need all their digits, and counters whose labels
/// would pass for EMG. The rest is left to <see cref="RoleAssigner"/>.
/// </summary>
internal sealed class ColumnRoles
{
    private const int FewestValues = 16;

    private readonly SignalRole[] _roles;
    private readonly HashSet<int> _guessedTimes = [];

    public ColumnRoles(TableLayout layout, IReadOnlyList<Heading> headings)
    {
        _roles = new SignalRole[headings.Count];
        bool leads = true;
        foreach ((int column, Heading heading) in headings.Index())
        {
            string[] cells = [.. layout.Rows.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => cell.Length > 0)];
            var clues = new LabelClues(heading.Label);
            SignalRole? stated = Stated(heading, clues, cells);
            SignalRole guessed = stated is null ? ByValues(cells, layout.Dialect, leads) : SignalRole.Other;
            bool leftToLabel = guessed == SignalRole.Counter && !clues.NamesEmg && heading.Label.Length > 0;
            _roles[column] = stated ?? (leftToLabel ? SignalRole.Other : guessed);
            leads &= guessed == SignalRole.Counter || stated == SignalRole.Counter;
            if (guessed == SignalRole.Time)
            {
                _guessedTimes.Add(column);
            }
        }
    }

    public ColumnUse[] Uses => Array.ConvertAll(_roles, role => role == SignalRole.Time ? ColumnUse.Exact : ColumnUse.Number);

    /// <summary>A ramp looks like time in its first rows, but does not keep rising to the last.</summary>
    public SignalRole Of(int column, CellColumn cells) =>
        _guessedTimes.Contains(column) && !IsStraight(cells.Exact, 0.45) ? SignalRole.Other : _roles[column];

    /// <summary>Null where the heading leaves it to the values.</summary>
    private static SignalRole? Stated(Heading heading, LabelClues clues, string[] cells)
    {
        if (RoleTag.Split(heading.Label).Role is SignalRole tagged)
        {
            return tagged == SignalRole.Time ? tagged : SignalRole.Other;
        }

        if (clues.NamesTime || Units.SecondsPer(heading.Unit) is not null
            || 2 * cells.Count(cell => ClockText.Parse(cell) is not null) > cells.Length)
        {
            return SignalRole.Time;
        }

        // In a path such as /emg_stream/header/seq, the end says what the column is.
        if (clues.LastWord is "seq" or "sequence" or "counter"
            || clues is { NamesCounter: true, NamesEmg: false, NamesImu: false, NamesMeasurement: false, NamesBookkeeping: false })
        {
            return SignalRole.Counter;
        }

        bool named = clues.NamesMeasurement || clues.NamesImu || clues.NamesBookkeeping || heading.Unit.Length > 0
            || ((clues.NamesEmg || clues.NamesChannel) && !clues.NamesCounter && clues.LastWord is not ("index" or "idx"));
        return named ? SignalRole.Other : null;
    }

    private static SignalRole ByValues(string[] cells, TableDialect dialect, bool leads)
    {
        double[] values = [.. cells.Select(cell => dialect.Parse(cell, out double v) == CellKind.Number ? v : double.NaN)
            .Where(double.IsFinite)];
        if (values.Length < FewestValues)
        {
            return SignalRole.Other;
        }

        double[] steps = [.. values.Zip(values[1..], (before, after) => after - before)];
        bool rises = values[^1] > values[0] && steps.Count(step => step < 0) <= steps.Length / 50;
        return rises && StartTime.UnixSecondsPer(values[0]) is not null && values[^1] / values[0] < 1 + 1e-5 ? SignalRole.Time
            : Counts(values, steps) ? SignalRole.Counter
            : rises && leads && IsStraight(values, 0.1) ? SignalRole.Time
            : SignalRole.Other;
    }

    // Up by one, or by one for each packet of a few rows, except where it wraps or something was lost.
    private static bool Counts(double[] values, double[] steps) =>
        values.All(double.IsInteger) && steps.Count(step => step == 1) is int ones && ones >= 0.2 * steps.Length
        && steps.Count(step => step is not (0 or 1)) <= ones / 10;

    private static bool IsStraight(ReadOnlySpan<double> values, double tolerance)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!(Math.Abs((values[i] - values[0]) / (values[^1] - values[0]) - i / (values.Length - 1.0)) < tolerance))
            {
                return false;
            }
        }

        return true;
    }
}
