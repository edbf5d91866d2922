namespace EmgForce.Models.Cuff;

/// <summary>
/// The few distinct shapes that the wearer has made lately. Blocks that look alike share a slot, whose weight is capped, so
/// that a motion that is repeated all day counts no more than one that is held for a second. Only contractions age the slots.
/// </summary>
internal sealed class RecentShapes
{
    public const int Slots = 6;

    /// <summary>The weight of one block. With a mismatch of at most about 2^11, a weighted sum over the slots is below 2^30.</summary>
    public const int Block = 1 << 14;

    /// <summary>Each block takes away one part in so many of the other slots' weights: about ten seconds of contractions.</summary>
    public const int Memory = 25;

    private const int MostWeight = 5 * Block / 2;
    private const int LeastAlike = 85 * Shape.One * Shape.One / 100;

    public readonly int[][] Shapes = new int[Slots][];
    public readonly int[] Weights = new int[Slots];
    public int TotalWeight;

    /// <summary>The slot that the last block went to, and the weight that it had before.</summary>
    public int Newest;
    public int FormerWeight;

    public RecentShapes(int channels)
    {
        for (int slot = 0; slot < Slots; slot++)
        {
            Shapes[slot] = new int[channels];
        }
    }

    public void Add(int[] shape)
    {
        int alike = MostAlike(shape), lightest = 0;
        int[] weights = Weights;
        for (int slot = 1; slot < Slots; slot++)
        {
            lightest = weights[slot] < weights[lightest] ? slot : lightest;
        }

        Newest = alike < 0 ? lightest : alike;
        FormerWeight = weights[Newest];
        int kept = alike < 0 ? 0 : FormerWeight;
        int[] mean = Shapes[Newest];
        for (int channel = mean.Length - 1; channel >= 0; channel--)
        {
            mean[channel] = (mean[channel] * kept / Block) + shape[channel];
        }

        Shape.Normalise(mean);
        TotalWeight = 0;
        for (int slot = 0; slot < Slots; slot++)
        {
            // A shape seen only once may be the change from one motion to the next, so it counts half.
            int weight = slot != Newest ? weights[slot] - (weights[slot] / Memory) : alike < 0 ? Block / 2 : kept + Block;
            weights[slot] = weight < MostWeight ? weight : MostWeight;
            TotalWeight += weights[slot];
        }
    }

    /// <summary>-1 if none is alike.</summary>
    private int MostAlike(int[] shape)
    {
        int best = -1, most = LeastAlike;
        for (int slot = 0; slot < Slots; slot++)
        {
            int[] other = Shapes[slot];
            int product = 0;
            for (int channel = other.Length - 1; channel >= 0; channel--)
            {
                product += other[channel] * shape[channel];
            }

            if (product > most)
            {
                best = slot;
                most = product;
            }
        }

        return best;
    }
}
