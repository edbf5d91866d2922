namespace EmgForce.Training.Fitting.Trees;

/// <summary>A regression tree, or a part of one.</summary>
/// <param name="means">Of each output, over the rows that came here.</param>
internal sealed class TreeNode(float[] means)
{
    public float[] Means => means;

    /// <summary>Null at a leaf.</summary>
    public TreeSplit? Split { get; set; }

    public int Depth => Split is { } split ? 1 + Math.Max(split.Below.Depth, split.Above.Depth) : 0;

    public IEnumerable<TreeSplit> Splits => Split is { } split ? [split, .. split.Below.Splits, .. split.Above.Splits] : [];

    public float[] Predict(float[] row) =>
        Split is { } split ? (row[split.Input] > split.Threshold ? split.Above : split.Below).Predict(row) : means;
}

/// <summary>A branch, whose gain is the squared error that it removed, in units of each output's variance.</summary>
internal sealed record TreeSplit(int Input, float Threshold, double Gain, TreeNode Below, TreeNode Above);
