namespace EmgForce.Research.Methods.Classical;

internal static class Tables
{
    public static T[][] Transposed<T>(this T[][] table) =>
        table.Length == 0 ? [] : [.. table[0].Select((_, column) => Array.ConvertAll(table, row => row[column]))];

    /// <summary>At most so many positions, spread evenly over all the takes. A take that keeps none is dropped.</summary>
    public static TrainingData Thinned(this TrainingData data, int most)
    {
        long total = data.Takes.Sum(take => take.Positions.Length), start = 0;
        var takes = new List<Take>();
        foreach (Take take in data.Takes)
        {
            int[] kept = [.. Enumerable.Range(0, take.Positions.Length).Where(row => (start + row) * most % total < most)];
            takes.Add(
                new Take(take.Signals, [.. kept.Select(row => take.Positions[row])], [.. kept.Select(row => take.Targets[row])]));
            start += take.Positions.Length;
        }

        return data with { Takes = [.. takes.Where(take => take.Positions.Length > 0)] };
    }
}
