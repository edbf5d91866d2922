using EmgForce.Recordings.Roles;

namespace EmgForce.Recordings.Formats.Csv;

/// <summary>Picks out times and counters by heading and first values, while these still have all their digits.</summary>
internal static class ColumnRoles
{
    private const int FewestValues = 16;

    public static SignalRole[] Find(TableLayout layout, IReadOnlyList<Heading> headings)
    {
        var roles = new SignalRole[headings.Count];
        for (int column = 0; column < roles.Length; column++)
        {
            string[] cells = [.. layout.Rows.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => cell.Length > 0)];
            bool leads = roles.Take(column).All(role => role == SignalRole.Counter);
            roles[column] = Of(headings[column], cells, layout.Dialect, leads);
        }

        return roles;
    }

    private static SignalRole Of(Heading heading, string[] cells, TableDialect dialect, bool leads)
    {
        var clues = new LabelClues(heading.Label);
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
        if (clues.LastWord is "seq" or "sequence" or "counter")
        {
            return SignalRole.Counter;
        }

        double[] values = [.. cells.Select(cell => dialect.Parse(cell, out double v) == CellKind.Number ? v : double.NaN)
            .Where(double.IsFinite)];
        bool named = clues.NamesMeasurement || clues.NamesImu || clues.NamesBookkeeping || heading.Unit.Length > 0
            || ((clues.NamesEmg || clues.NamesChannel) && !clues.NamesCounter && clues.LastWord is not ("index" or "idx"));
        if (named || values.Length < FewestValues)
        {
            return SignalRole.Other;
        }

        double[] steps = [.. values.Zip(values[1..], (before, after) => after - before)];
        bool rises = values[^1] > values[0] && steps.Count(step => step < 0) <= steps.Length / 50;
        return rises && TimeColumn.UnixSecondsPer(values[0]) is not null && Math.Abs(values[^1] / values[0] - 1) < 1e-5 ? SignalRole.Time
            : Counts(values, steps) ? SignalRole.Counter
            : rises && leads && IsStraight(values) ? SignalRole.Time
            : SignalRole.Other;
    }

    // Up by one, or by one for each packet of a few rows, except where it wraps or something was lost.
    private static bool Counts(double[] values, double[] steps) =>
        values.All(double.IsInteger) && steps.Count(step => step == 1) is int ones && ones >= 0.2 * steps.Length
        && steps.Count(step => step is not (0 or 1)) <= ones / 10;

    private static bool IsStraight(double[] values)
    {
        double span = values[^1] - values[0];
        return values.Index().All(value => Math.Abs((value.Item - values[0]) / span - value.Index / (values.Length - 1.0)) < 0.1);
    }
}
