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
        bool interleaved = main is not null && main.Count < main.End
            && (IsSparse(main) || 2 * measured.Where(c => IsSparse(c.Cells)).Sum(c => (long)c.Cells.RowsWithout(main)) > main.End - main.Count);
        return interleaved ? main : null;
    }

    /// <summary>Whether a column has values in the main stream's rows, but for a few that are missing or an early end.</summary>
    public static bool Follows(CellColumn column, CellColumn? main) => column.Count == 0 || column.FirstText is not null
        || (main is null ? !IsSparse(column)
            : column.Count - column.RowsWithout(main) is int shared && shared > 0
                && shared > SparseShare * Enumerable.Range(0, column.End).Count(main.Has));

    private static bool IsSparse(CellColumn column) =>
        column.Count <= SparseShare * column.End && column.Holes(among: null).Skip(FewestRuns - 1).Any();
}
