using EmgForce.Binary;

namespace EmgForce.Models;

/// <summary>
/// The mean of regression trees whose leaves hold every output. The trees share their arrays. A link is the index of a
/// split, or else the complement of the place where a leaf's values start.
/// </summary>
internal sealed class Forest(int inputCount, int outputCount, int depth, short[] roots, Splits splits, short[] leaves) : Regressor
{
    public const int MaxDepth = 24;

    // Upper bounds on IL instructions, which the tests hold against counted ones.
    private const int SplitCost = 17, LeafValueCost = 19, TreeCost = 22, StepCost = 46, EstimateCost = 36, FinishCost = 24;
    private const int WalkCostPerStep = 560;

    private readonly int _depth = depth;
    private readonly short[] _roots = roots;
    private readonly Splits _splits = splits;
    private readonly short[] _leaves = leaves;

    public override int InputCount => inputCount;

    public override int OutputCount => outputCount;

    internal override RegressorKind Kind => RegressorKind.Trees;

    /// <summary>The most IL instructions that one decision can take.</summary>
    public static int WorstCost(int trees, int depth, int outputs)
    {
        int walk = WalkCost(depth, outputs), steps = (trees / (WalkCostPerStep / walk)) + 1;
        return (trees * walk) + (steps * StepCost) + (outputs * EstimateCost) + FinishCost;
    }

    public override IRegression Bind(int[] inputs, int[] estimates) => new Walk(this, inputs, estimates);

    public override Regressor Reordered(int[] places)
    {
        byte[] from = _splits.Inputs, tested = new byte[from.Length];
        for (int split = 0; split < from.Length; split++)
        {
            tested[split] = (byte)places[from[split]];
        }

        var moved = new Splits(tested, _splits.Thresholds, _splits.Below, _splits.Above);
        return new Forest(inputCount, outputCount, _depth, _roots, moved, _leaves);
    }

    internal static Forest Read(ByteReader reader, int inputs)
    {
        int outputs = reader.ReadByte(), depth = reader.ReadByte();
        short[] roots = reader.ReadInt16s(reader.ReadByte());
        bool inRange = outputs is >= 1 and <= Model.MaxOutputs && depth <= MaxDepth && roots.Length > 0;
        BadDataException.Require(inRange, "the number or shape of its trees is out of range");
        var splits = Splits.Read(reader);
        short[] leaves = reader.ReadInt16s(reader.ReadUInt16());
        BadDataException.Require(splits.AreSound(roots, inputs, depth, leaves.Length - outputs), "a tree leads astray");
        return new Forest(inputs, outputs, depth, roots, splits, leaves);
    }

    internal override void Write(ByteWriter writer)
    {
        writer.WriteByte(outputCount);
        writer.WriteByte(_depth);
        writer.WriteByte(_roots.Length);
        writer.WriteInt16s(_roots);
        _splits.Write(writer);
        writer.WriteInt16(_leaves.Length);
        writer.WriteInt16s(_leaves);
    }

    private static int WalkCost(int depth, int outputs) => (depth * SplitCost) + (outputs * LeafValueCost) + TreeCost;

    private sealed class Walk(Forest forest, int[] inputs, int[] estimates) : IRegression
    {
        private readonly int _treesPerStep = WalkCostPerStep / WalkCost(forest._depth, forest.OutputCount);

        /// <summary>Of at most 255 values of 16 bits, so they cannot overflow.</summary>
        private readonly int[] _sums = new int[forest.OutputCount];
        private int _treesLeft = forest._roots.Length;

        public bool Step()
        {
            int tree = _treesLeft, last = tree - _treesPerStep;
            int[] sums = _sums, values = inputs;
            Forest own = forest;
            Splits splits = own._splits;
            byte[] tested = splits.Inputs;
            short[] thresholds = splits.Thresholds, below = splits.Below, above = splits.Above, leaves = own._leaves;
            while (tree != last)
            {
                if (tree == 0)
                {
                    Finish(sums, own._roots.Length);
                    return true;
                }

                int link = own._roots[--tree];
                while (link >= 0)
                {
                    link = values[tested[link]] > thresholds[link] ? above[link] : below[link];
                }

                int output = sums.Length;
                do
                {
                    output--;
                    sums[output] += leaves[~link + output];
                }
                while (output != 0);
            }

            _treesLeft = tree;
            return false;
        }

        private void Finish(int[] sums, int trees)
        {
            _treesLeft = trees;
            for (int output = 0; output < sums.Length; output++)
            {
                int mean = sums[output] / trees;
                estimates[output] = mean > Effort.Limit ? Effort.Limit : mean < -Effort.Limit ? -Effort.Limit : mean;
                sums[output] = 0;
            }
        }
    }
}
