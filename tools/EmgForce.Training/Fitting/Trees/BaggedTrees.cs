namespace EmgForce.Training.Fitting.Trees;

internal sealed record TreeOptions
{
    public int Trees { get; init; } = 20;

    /// <summary>Per tree. The splits that gain most are made first.</summary>
    public int MaxSplits { get; init; } = int.MaxValue;

    public int MaxDepth { get; init; } = 64;

    /// <summary>The fewest draws that a leaf may hold.</summary>
    public int LeafSize { get; init; } = 5;

    /// <summary>The share of the inputs that each split chooses from. Less makes the trees differ more.</summary>
    public double InputShare { get; init; } = 1;

    public int Seed { get; init; } = 1;
}

/// <summary>Regression trees, each grown on its own bootstrap sample. The result does not depend on the threads.</summary>
internal sealed record BaggedTrees(int InputCount, TreeNode[] Trees)
{
    /// <param name="rows">Finite inputs, by example.</param>
    /// <param name="targets">By example and then output. Each output counts by its own variance, as it does in R².</param>
    /// <param name="options">How many trees, and how large.</param>
    public static BaggedTrees Grow(IReadOnlyList<float[]> rows, IReadOnlyList<float[]> targets, TreeOptions options)
    {
        var binned = new BinnedRows(rows);
        double[] weights = [.. targets[0].Select((_, output) => Weight(targets, output))];
        float[] flat = [.. targets.SelectMany(target => target)];
        var seeds = new Random(options.Seed);
        Random[] randoms = [.. Enumerable.Range(0, options.Trees).Select(_ => new Random(seeds.Next()))];
        var trees = new TreeNode[options.Trees];
        Parallel.For(0, trees.Length, tree => trees[tree] = new TreeGrower(binned, flat, weights, options, randoms[tree]).Grow());
        return new BaggedTrees(rows[0].Length, trees);
    }

    public double[] Predict(float[] row)
    {
        float[][] leaves = Array.ConvertAll(Trees, tree => tree.Predict(row));
        return [.. leaves[0].Select((_, output) => leaves.Average(leaf => (double)leaf[output]))];
    }

    /// <summary>Each input's share of the error that the splits removed; all 0 if there are none.</summary>
    public double[] Importance()
    {
        double[] gains = new double[InputCount];
        foreach (TreeSplit split in Trees.SelectMany(tree => tree.Splits))
        {
            gains[split.Input] += split.Gain;
        }

        double total = gains.Sum();
        return total > 0 ? Array.ConvertAll(gains, gain => gain / total) : gains;
    }

    private static double Weight(IReadOnlyList<float[]> targets, int output)
    {
        double mean = targets.Average(target => (double)target[output]);
        double variance = targets.Average(target => (target[output] - mean) * (target[output] - mean));
        return variance > 0 ? 1 / variance : 0;
    }
}
