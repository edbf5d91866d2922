namespace EmgForce.Dsp;

/// <summary>Which losses a model was trained for. A mask has a bit per channel, and <see cref="ImuBit"/>.</summary>
internal sealed class LossPlan(int usedMask, int spareMask, int mostLost)
{
    public const int ImuBit = 1 << SignalPlan.MaxChannels;

    /// <summary>What the model listens to. Trouble elsewhere is reported, and changes nothing.</summary>
    public readonly int UsedMask = usedMask;

    /// <summary>What it can do without.</summary>
    public readonly int SpareMask = spareMask;

    /// <summary>How many channels it can do without at once.</summary>
    public readonly int MostLost = mostLost;

    public bool AllowsChannels(int lostMask)
    {
        lostMask &= ImuBit - 1;
        int count = 0;
        for (int rest = lostMask; rest != 0; rest &= rest - 1)
        {
            count++;
        }

        return count <= MostLost && (lostMask & ~SpareMask) == 0;
    }
}
