namespace EmgForce.Research.Methods.Classical.Solvers;

/// <summary>Forward selection: takes the column that lowers the squared error most after Gram-Schmidt.</summary>
internal static class OrthogonalSearch
{
    /// <summary>Of a column's or the target's own sum of squares: less than this is rounding.</summary>
    private const double LeastShare = 1e-9;

    /// <summary>The indices of the chosen candidates, in the order taken. An offset is always in the model.</summary>
    public static int[] Choose(IEnumerable<double[]> candidates, double[] target, int most, CancellationToken cancel)
    {
        double[][] pool = [.. candidates.Select(Standard)];
        double[] wanted = Standard(target);
        double least = LeastShare * wanted.Length;
        var chosen = new List<int>();
        while (chosen.Count < most)
        {
            cancel.ThrowIfCancellationRequested();
            double[] gains =
                Array.ConvertAll(pool, column => TensorPrimitives.SumOfSquares<double>(column) is var size && size > least
                ? Math.Pow(TensorPrimitives.Dot<double>(column, wanted), 2) / size
                : 0);
            int best = TensorPrimitives.IndexOfMax<double>(gains);
            if (gains[best] <= least)
            {
                break;
            }

            chosen.Add(best);
            double[] unit = new double[wanted.Length];
            TensorPrimitives.Divide(pool[best], TensorPrimitives.Norm<double>(pool[best]), unit);
            foreach (double[] column in pool)
            {
                TensorPrimitives.MultiplyAdd(unit, -TensorPrimitives.Dot<double>(unit, column), column, column);
            }
        }

        return [.. chosen];
    }

    private static double[] Standard(double[] column)
    {
        (double mean, double gain) = StandardColumns.ScaleOf(column);
        return Array.ConvertAll(column, value => (value - mean) * gain);
    }
}
