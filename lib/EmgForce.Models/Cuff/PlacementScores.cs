using System;

namespace EmgForce.Models.Cuff;

/// <summary>
/// For each way in which the cuff might sit, how far the recent shapes are from the nearest taught ones. The placements are
/// numbered: first the turns, in halves of an electrode, and then each swap of two leads on an unturned cuff.
/// </summary>
internal sealed class PlacementScores
{
    private readonly RecentShapes _recent;
    private readonly int[][] _taught;

    /// <summary>Per motion, its shape in the low half and its half-turned shape in the high, to share each multiplication.</summary>
    private readonly long[][] _packed;
    private readonly int _channels;

    /// <summary>The newest shape twice over, so that a turn is an offset.</summary>
    private readonly int[] _doubled;

    /// <summary>Per motion, its product with the newest shape on an unturned cuff.</summary>
    private readonly int[] _unturned;

    /// <summary>Per slot and placement, the mismatch, and the motion that is nearest.</summary>
    private readonly short[] _mismatches;
    private readonly byte[] _nearest;
    private readonly int[] _gains;
    private int _next;

    /// <summary>Where the newest slot begins in those.</summary>
    private int _newestAt;

    public readonly int Turns;

    /// <summary>Per placement, the slots' mismatches times their weights.</summary>
    public readonly int[] Totals;

    /// <summary>Per placement, the two leads that it swaps.</summary>
    public readonly byte[] FirstLeads;
    public readonly byte[] SecondLeads;
    public int BestTurn;
    public int BestSwap;

    public PlacementScores(TaughtShapes taught, RecentShapes recent)
    {
        _recent = recent;
        _taught = taught.Whole;
        _channels = _taught[0].Length;
        _doubled = new int[2 * _channels];
        _unturned = new int[_taught.Length];
        _gains = new int[_taught.Length];
        _packed = new long[_taught.Length][];
        for (int motion = 0; motion < _packed.Length; motion++)
        {
            int[] half = Shape.HalfTurned(_taught[motion]);
            _packed[motion] = new long[_channels];
            for (int channel = 0; channel < _channels; channel++)
            {
                _packed[motion][channel] = ((long)half[channel] << 32) + _taught[motion][channel];
            }
        }

        Turns = 2 * _channels;
        Totals = new int[Turns + (_channels * (_channels - 1) / 2)];
        _mismatches = new short[RecentShapes.Slots * Totals.Length];
        _nearest = new byte[_mismatches.Length];
        FirstLeads = new byte[Totals.Length];
        SecondLeads = new byte[Totals.Length];
        for (int first = 0, placement = Turns; first < _channels; first++)
        {
            for (int second = first + 1; second < _channels; second++, placement++)
            {
                FirstLeads[placement] = (byte)first;
                SecondLeads[placement] = (byte)second;
            }
        }
    }

    /// <summary>Call it after each block that is added to the recent shapes, and then step to the end.</summary>
    public void Begin()
    {
        int[] shape = _recent.Shapes[_recent.Newest];
        Array.Copy(shape, _doubled, _channels);
        Array.Copy(shape, 0, _doubled, _channels, _channels);
        _next = 0;
        _newestAt = _recent.Newest * Totals.Length;
        BestTurn = 0;
        BestSwap = Turns;
    }

    /// <summary>Returns true when all the totals are up to date.</summary>
    public bool Step()
    {
        if (_next < Turns)
        {
            ScoreTwoTurns();
            return false;
        }

        for (int left = _channels / 2; left > 0 && _next < Totals.Length; left--)
        {
            ScoreSwap();
        }

        return _next == Totals.Length;
    }

    /// <summary>The taught motion that is nearest to the newest shape under a placement.</summary>
    public int NearestToNewest(int placement) => _nearest[_newestAt + placement];

    /// <summary>What a change of placement takes off the total, without the motion that gains the most by it.</summary>
    public int GainBeyondOneMotion(int from, int to)
    {
        int[] gains = _gains;
        Array.Clear(gains, 0, gains.Length);
        for (int slot = 0, at = 0; slot < RecentShapes.Slots; slot++, at += Totals.Length)
        {
            gains[_nearest[at + to]] += _recent.Weights[slot] * (_mismatches[at + from] - _mismatches[at + to]);
        }

        int sum = 0, most = 0;
        foreach (int gain in gains)
        {
            sum += gain;
            most = gain > most ? gain : most;
        }

        return sum - most;
    }

    private void ScoreTwoTurns()
    {
        int[] shape = _doubled;
        int offset = _next / 2, mostWhole = int.MinValue, mostHalf = int.MinValue, nearestWhole = 0, nearestHalf = 0;
        for (int motion = _packed.Length - 1; motion >= 0; motion--)
        {
            long[] packed = _packed[motion];
            long products = 0;
            int channel = packed.Length;
            do
            {
                channel--;
                products += packed[channel] * shape[channel + offset];
            }
            while (channel != 0);

            // Each product of two shapes is within about 2^20, so neither half spills.
            int whole = (int)products, half = (int)((products - whole) >> 32);
            if (offset == 0)
            {
                _unturned[motion] = whole;
            }

            if (whole > mostWhole)
            {
                mostWhole = whole;
                nearestWhole = motion;
            }

            if (half > mostHalf)
            {
                mostHalf = half;
                nearestHalf = motion;
            }
        }

        BestTurn = Record(mostWhole, nearestWhole, BestTurn);
        BestTurn = Record(mostHalf, nearestHalf, BestTurn);
    }

    private void ScoreSwap()
    {
        int first = FirstLeads[_next], second = SecondLeads[_next], apart = _doubled[first] - _doubled[second];
        int most = int.MinValue, nearest = 0;
        int[][] taught = _taught;
        int[] unturned = _unturned;
        for (int motion = taught.Length - 1; motion >= 0; motion--)
        {
            int[] shape = taught[motion];
            int product = unturned[motion] - (apart * (shape[first] - shape[second]));
            if (product > most)
            {
                most = product;
                nearest = motion;
            }
        }

        BestSwap = Record(most, nearest, BestSwap);
    }

    /// <summary>Enters the next placement's score, and returns it or the best so far, whichever has the lower total.</summary>
    private int Record(int product, int nearest, int best)
    {
        RecentShapes recent = _recent;
        int placement = _next++, at = _newestAt + placement, mismatch = Shape.One - (product >> Shape.Bits);
        int[] totals = Totals;

        // The other slots have only faded, all alike, so their share need not be summed again. Rounding fades with it.
        int others = totals[placement] - (recent.FormerWeight * _mismatches[at]);
        int total = others - (others / RecentShapes.Memory) + (recent.Weights[recent.Newest] * mismatch);
        totals[placement] = total;
        _mismatches[at] = (short)mismatch;
        _nearest[at] = (byte)nearest;
        return total < totals[best] ? placement : best;
    }
}
