using System.Runtime.InteropServices;
using EmgForce.Training.Fitting.Trees;

namespace EmgForce.Research.Methods.Classical;

/// <summary>Hajian's bagged trees: 20 for each target, with up to 160 splits and leaves of 5, on 150 ms windows.</summary>
internal sealed class PublishedTrees : IFeatureMethod
{
    private const double WindowS = 0.15;

    /// <summary>Windows times channels, which is what the features' cost grows with.</summary>
    private const int MostChannelWindows = 100_000;

    public static TreeOptions Options { get; } = new() { Trees = 20, MaxSplits = 160, LeafSize = 5, InputShare = 1.0 / 3 };

    public string Name => "trees-published";

    public bool IsQuick => false;

    public IFitted Fit(TrainingData data, Action<double> progress, CancellationToken cancel)
    {
        var inputs = FeatureExtractor.For(data, WindowFeature.Hajian, WindowS);
        TrainingData kept = data.Thinned(MostChannelWindows / data.Channels);
        float[][] rows = inputs.Rows(kept);
        return new Fitted(inputs, [.. kept.Targets.Transposed().Select((target, index) =>
        {
            cancel.ThrowIfCancellationRequested();
            progress((index + 1.0) / (data.TargetCount + 1));
            return Array.ConvertAll(
                BaggedTrees.Grow(rows, [.. target.Select(value => new[] { (float)value })], Options).Trees, Flatten);
        })]);
    }

    public IFitted Read(BinaryReader reader)
    {
        var inputs = FeatureExtractor.Read(reader);
        Node[][][] forests = [.. Enumerable.Range(0, reader.ReadByte()).Select(_ => reader.ReadRows<Node>())];
        bool IsWhole(Node[] tree) => tree.Index().All(node => node.Item.Input < 0
            || (node.Item.Input < inputs.Features.Length * inputs.Levels.Length && node.Index + 1 + node.Item.NodesBelow < tree.Length));
        return forests.All(forest => forest.All(IsWhole)) ? new Fitted(inputs, forests) : throw new InvalidDataException();
    }

    private static Node[] Flatten(TreeNode node)
    {
        if (node.Split is not { } split)
        {
            return [new Node(-1, node.Means[0], 0)];
        }

        Node[] below = Flatten(split.Below);
        return [new Node(split.Input, split.Threshold, (ushort)below.Length), .. below, .. Flatten(split.Above)];
    }

    /// <summary>A split is followed by its lower branch and then its upper one. A leaf has input -1.</summary>
    [StructLayout(LayoutKind.Sequential, Pack = 2)]
    private readonly record struct Node(int Input, float Value, ushort NodesBelow);

    private sealed class Fitted(FeatureExtractor inputs, Node[][][] forests) : IFitted
    {
        public double[][] Predict(SignalSet signals, int[] positions) => Array.ConvertAll(
            inputs.Rows(signals, positions), row => Array.ConvertAll(forests, forest => forest.Average(tree => Leaf(tree, row))));

        public void Write(BinaryWriter writer)
        {
            inputs.Write(writer);
            writer.Write(checked((byte)forests.Length));
            Array.ForEach(forests, writer.WriteRows);
        }

        private static double Leaf(Node[] tree, float[] row)
        {
            int at = 0;
            while (tree[at].Input >= 0)
            {
                at += row[tree[at].Input] > tree[at].Value ? 1 + tree[at].NodesBelow : 1;
            }

            return tree[at].Value;
        }
    }
}
