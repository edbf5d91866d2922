namespace EmgForce.Recordings.Formats.Csv;

/// <summary>Tells a table whose rows are the samples from one that interleaves streams, by which cells are empty.</summary>
internal static class TableStreams
{
    private const double SparseShare = 0.6;
    private const int FewestRuns = 3;

    /// <summary>The column whose rows are the main samples, EMG if there is any. Null where every row is one.</summary>
    public static CellColumn? Main(IReadOnlyList<TableColumn> columns)
    {
        List<TableColumn> measured = [.. columns.Where(column => column.Measures && column.Cells.FirstText is null)];
        CellColumn? main = measured.OrderByDescending(column => column.NamesEmg).ThenByDescending(column => column.Cells.Count)
            .FirstOrDefault()?.Cells;
        if (main is null || main.Count == main.Rows.Count)
        {
            return null;
        }

        // Its empty cells are missing values, unless they are the rule or other streams account for them.
        long others = measured.Where(column => IsSparse(column.Cells, main.End)).Sum(column => (long)column.Cells.RowsWithout(main));
        return IsSparse(main, main.End) || 2 * others > main.Rows.Count - main.Count ? main : null;
    }

    /// <summary>Whether a column has values in the main stream's rows, but for a few that are missing or an early end.</summary>
    public static bool Follows(CellColumn column, SignalRole role, CellColumn? main) => column.Count == 0 || column.FirstText is not null
        || (role is SignalRole.Time or SignalRole.Counter && main?.RowsWithout(column) <= column.Count / 100 && column.Count >= main.Count)
        || (main is null ? !IsSparse(column, column.End)
            : column.End <= main.End && column.RowsWithout(main) <= column.Count / 100
                && column.Count > SparseShare * main.CountBefore(column.End));

    private static bool IsSparse(CellColumn column, int end) =>
        column.Holes(among: null).Skip(FewestRuns - 1).Any() && Math.Min(end, column.End) is int rows
        && column.CountBefore(rows) <= SparseShare * rows;
}
