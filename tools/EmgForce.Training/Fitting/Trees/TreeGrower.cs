namespace EmgForce.Training.Fitting.Trees;

/// <summary>Grows one tree on a bootstrap sample, best split first. Each level costs one pass over the sample.</summary>
/// <param name="rows">The inputs.</param>
/// <param name="targets">Row by row.</param>
/// <param name="weights">Of each output's squared error.</param>
/// <param name="options">The limits.</param>
/// <param name="random">This tree's own.</param>
internal sealed class TreeGrower(BinnedRows rows, float[] targets, double[] weights, TreeOptions options, Random random)
{
    /// <summary>Less than this is rounding.</summary>
    private const double LeastGain = 1e-6;

    private readonly int[] _bag = new int[targets.Length / weights.Length];
    private readonly int[] _inputs = [.. Enumerable.Range(0, rows.Columns.Length)];
    private readonly int[] _counts = new int[BinnedRows.Bins];
    private readonly double[] _sums = new double[BinnedRows.Bins * weights.Length];
    private readonly PriorityQueue<PendingSplit, double> _buds = new();

    public TreeNode Grow()
    {
        for (int draw = 0; draw < _bag.Length; draw++)
        {
            _bag[draw] = random.Next(_bag.Length);
        }

        TreeNode root = Leaf(0, _bag.Length, 0);
        for (int splits = 0; splits < options.MaxSplits && _buds.TryDequeue(out PendingSplit? pending, out _); splits++)
        {
            (int input, int bin, double gain) = pending.Cut;
            int middle = Partition(pending.Start, pending.End, rows.Columns[input], bin);
            pending.Node.Split = new TreeSplit(
                input, rows.Edges[input][bin], gain,
                Leaf(pending.Start, middle, pending.Depth + 1), Leaf(middle, pending.End, pending.Depth + 1));
        }

        return root;
    }

    /// <summary>Makes the leaf for a part of the bag, and queues its best split.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TreeNode Leaf(int start, int end, int depth)
    {
        ReadOnlySpan<int> drawn = _bag.AsSpan(start..end);
        double[] totals = new double[weights.Length];
        foreach (int row in drawn)
        {
            for (int output = 0; output < totals.Length; output++)
            {
                totals[output] += targets[(row * totals.Length) + output];
            }
        }

        var node = new TreeNode(Array.ConvertAll(totals, total => (float)(total / (end - start))));
        if (depth >= options.MaxDepth || drawn.Length < 2 * options.LeafSize)
        {
            return node;
        }

        // If none of the share can split, the search goes on through the other inputs.
        Cut best = default;
        random.Shuffle(_inputs);
        for (int tried = 0; tried < _inputs.Length && (tried < options.InputShare * _inputs.Length || best.Gain < LeastGain); tried++)
        {
            Tally(drawn, rows.Columns[_inputs[tried]]);
            Cut cut = BestCut(_inputs[tried], drawn.Length, totals);
            best = cut.Gain > best.Gain ? cut : best;
        }

        if (best.Gain >= LeastGain)
        {
            _buds.Enqueue(new PendingSplit(node, start, end, depth, best), -best.Gain);
        }

        return node;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tally(ReadOnlySpan<int> drawn, byte[] column)
    {
        (int[] counts, double[] sums, float[] values, int outputs) = (_counts, _sums, targets, weights.Length);
        Array.Clear(counts);
        Array.Clear(sums);
        foreach (int row in drawn)
        {
            int bin = column[row];
            counts[bin]++;
            for (int output = 0; output < outputs; output++)
            {
                sums[(bin * outputs) + output] += values[(row * outputs) + output];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cut BestCut(int input, int count, double[] totals)
    {
        Cut best = default;
        Span<double> sumsBelow = stackalloc double[totals.Length];
        for (int bin = 0, below = 0; (below += _counts[bin]) <= count - options.LeafSize; bin++)
        {
            if (_counts[bin] == 0)
            {
                continue;
            }

            double scatter = 0, share = (double)below / count;
            for (int output = 0; output < totals.Length; output++)
            {
                sumsBelow[output] += _sums[(bin * totals.Length) + output];
                double excess = sumsBelow[output] - (share * totals[output]);
                scatter += weights[output] * excess * excess;
            }

            double gain = scatter / (below * (1 - share));
            best = below >= options.LeafSize && gain > best.Gain ? new Cut(input, bin, gain) : best;
        }

        return best;
    }

    /// <summary>Moves the draws up to a bin to the front, and returns where the others start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Partition(int start, int end, byte[] column, int bin)
    {
        for (int at = start; at < end; at++)
        {
            if (column[_bag[at]] <= bin)
            {
                (_bag[start], _bag[at]) = (_bag[at], _bag[start]);
                start++;
            }
        }

        return start;
    }

    private readonly record struct Cut(int Input, int Bin, double Gain);

    private sealed record PendingSplit(TreeNode Node, int Start, int End, int Depth, Cut Cut);
}
