namespace EmgForce.Training.Fitting;

/// <summary>Takes channels away from a share of the examples, just as the board does when it loses them.</summary>
internal sealed class RandomLosses(InputPlan plan, Random random)
{
    private const double Share = 0.25;

    private readonly int[] _spareBits =
        [.. Enumerable.Range(0, 31).Select(bit => plan.Losses.SpareMask & (1 << bit)).Where(bit => bit != 0)];
    private readonly int[] _wide = new int[plan.Count];
    private readonly short[] _narrow = new short[plan.Count];

    /// <summary>The mask of the sources to lose; mostly 0.</summary>
    public int Draw()
    {
        int lost = 0;
        for (int count = 0; _spareBits.Length > 0 && count < Math.Max(1, plan.Losses.MostLost) && random.NextDouble() < Share; count++)
        {
            lost |= _spareBits[random.Next(_spareBits.Length)];
        }

        return lost;
    }

    public short[] Apply(short[] inputs) => Apply(inputs, Draw());

    /// <summary>The result is valid until the next call.</summary>
    public short[] Apply(short[] inputs, int lostMask)
    {
        if (lostMask == 0)
        {
            return inputs;
        }

        for (int input = 0; input < inputs.Length; input++)
        {
            _wide[input] = inputs[input];
        }

        plan.MarkLost(_wide, lostMask);
        for (int input = 0; input < inputs.Length; input++)
        {
            _narrow[input] = (short)_wide[input];
        }

        return _narrow;
    }
}
