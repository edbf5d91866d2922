namespace EmgForce.Training.Fitting;

/// <summary>Takes channels away from a share of the examples, just as the board does when it loses them.</summary>
internal sealed class RandomLosses(InputPlan plan, Random random)
{
    private const double Share = 0.25;

    private readonly int[] _spareBits =
        [.. Enumerable.Range(0, 31).Select(bit => plan.Losses.SpareMask & (1 << bit)).Where(bit => bit != 0)];
    private readonly int[] _wide = new int[plan.Count];
    private short[] _narrow = [];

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

    /// <summary>Inputs beyond the plan's are kept. The result is valid until the next call.</summary>
    public short[] Apply(short[] inputs, int lostMask)
    {
        if (lostMask == 0)
        {
            return inputs;
        }

        for (int input = 0; input < _wide.Length; input++)
        {
            _wide[input] = inputs[input];
        }

        plan.MarkLost(_wide, lostMask);
        _narrow = _narrow.Length == inputs.Length ? _narrow : new short[inputs.Length];
        for (int input = 0; input < inputs.Length; input++)
        {
            _narrow[input] = input < _wide.Length ? (short)_wide[input] : inputs[input];
        }

        return _narrow;
    }
}
