namespace EmgForce.Training.Fitting.Trees;

/// <summary>Trees grown on the board's own inputs. Those are integers, so quantising changes no branch.</summary>
internal sealed class ForestFit(BaggedTrees bagged) : IFit
{
    public static float[] Row(short[] inputs) => Array.ConvertAll(inputs, input => (float)input);

    public double[][] Predict(IReadOnlyList<Example> examples) => [.. examples.Select(example => bagged.Predict(Row(example.Inputs)))];

    public Regressor Quantise()
    {
        int count = bagged.Trees.Sum(tree => tree.Splits.Count()), next = 0;
        byte[] inputs = new byte[count];
        short[] thresholds = new short[count], below = new short[count], above = new short[count];
        var leaves = new List<short>();
        short Link(TreeNode node)
        {
            if (node.Split is not { } split)
            {
                short start = checked((short)leaves.Count);
                leaves.AddRange(node.Means.Select(mean => short.CreateSaturating(MathF.Round(mean * Effort.Full))));
                return (short)~start;
            }

            int own = next++;
            (inputs[own], thresholds[own]) = (checked((byte)split.Input), (short)MathF.Floor(split.Threshold));
            (below[own], above[own]) = (Link(split.Below), Link(split.Above));
            return checked((short)own);
        }

        short[] roots = Array.ConvertAll(bagged.Trees, Link);
        int outputs = bagged.Trees[0].Means.Length, depth = bagged.Trees.Max(tree => tree.Depth);
        return new Forest(bagged.InputCount, outputs, depth, roots, new Splits(inputs, thresholds, below, above), [.. leaves]);
    }
}
