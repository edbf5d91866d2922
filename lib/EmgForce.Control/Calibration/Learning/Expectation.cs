using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>What a block's effort looked like in training: a point on the line between the two patterns nearest to it.</summary>
internal sealed class Expectation(Model model)
{
    private const double FurthestShare = 1.5;

    private readonly Patterns _patterns = model.Patterns!;
    private readonly int _width = Patterns.Width(model.Inputs);
    private int _lowAt;
    private int _highAt;
    private double _share;

    /// <summary>Returns false if training never saw the block's motion.</summary>
    public bool Find(Block block)
    {
        // A motion's patterns follow rest, in rising order of effort.
        int low = -1, high = -1;
        for (int index = 0; index < _patterns.Motions.Length; index++)
        {
            int motion = _patterns.Motions[index];
            if (motion == 0 || (motion == block.Motion && (high < 0 || _patterns.Efforts[high] < block.Strength)))
            {
                low = high < 0 ? index : high;
                high = index;
            }
        }

        if (high < 0 || _patterns.Motions[high] != block.Motion)
        {
            return false;
        }

        int lowEffort = _patterns.Efforts[low], span = _patterns.Efforts[high] - lowEffort;
        _share = span > 0 ? (double)(block.Strength - lowEffort) / span : 0;
        _share = _share < FurthestShare ? _share : FurthestShare;
        _lowAt = low * _width;
        _highAt = high * _width;
        return true;
    }

    /// <summary>One of the values, in a pattern's order.</summary>
    public double Value(int at)
    {
        int low = _patterns.Values[_lowAt + at];
        return low + (_share * (_patterns.Values[_highAt + at] - low));
    }
}
