using EmgForce.Dsp;

namespace EmgForce.Models.Cuff;

/// <summary>Decides from the scores how the cuff sits. docs/reference/methods.md gives the rules and their grounds.</summary>
internal sealed class PlacementJudge(RingPlan plan, PlacementScores scores, RecentShapes recent)
{
    private const int Block = RecentShapes.Block;

    /// <summary>The angle has this many parts to a turn of the scores, which is half an electrode.</summary>
    private const int Fine = 256;
    private const int FinePerStep = 2 * Fine / ChannelMap.StepsPerElectrode;
    private const int AngleBlocks = 8;

    // Weights that take two motions, and three, since no slot holds more than two and a half blocks.
    private const int TwoMotions = 4 * Block, ThreeMotions = 5 * Block;

    /// <summary>There are many swaps to fit by chance, so one must stay sure for this long.</summary>
    private const int SwapBlocks = 6;

    /// <summary>About 15 s of contractions.</summary>
    private const int MisfitBlocks = 35;

    private readonly long _sure = (long)plan.Sure * Block;
    private readonly int _ring = scores.Turns * Fine;
    private int _angle;
    private int _misfitBlocks;
    private int _swapBlocks;

    /// <summary>The one in use, as the scores number them.</summary>
    public int Placement;

    /// <summary>Counts each time that another placement is taken, which trimming the angle is not.</summary>
    public int Changes;

    /// <summary>Whether another turn fits far better than the placement in use, but is not yet sure.</summary>
    public bool InDoubt;

    /// <summary>Whether the placement in use has long fitted badly, and no other is sure.</summary>
    public bool Misfits => _misfitBlocks == MisfitBlocks;

    public bool IsSwap => Placement >= scores.Turns;

    /// <summary>For <see cref="ChannelMap.Turn"/>.</summary>
    public int TurnSteps => (_angle + (FinePerStep / 2)) % _ring / FinePerStep;

    public void Judge()
    {
        int[] totals = scores.Totals;
        int turn = scores.BestTurn, swap = scores.BestSwap;
        if (Placement != 0 && !IsSwap && turn != 0 && Apart(turn, Placement) <= 1)
        {
            Trim(turn);
        }

        int best = totals[swap] < totals[turn] ? swap : turn;
        long weight = recent.TotalWeight, present = totals[Placement], least = totals[best];
        bool explains = least < plan.Explained * weight;
        bool isSure = explains && best != Placement && 2 * least < present && (best == turn ? IsSureOfTurn(turn) : IsSureOfSwap(swap));
        _swapBlocks = isSure && best == swap ? _swapBlocks + 1 : 0;
        if (isSure && (best == turn || _swapBlocks > SwapBlocks))
        {
            Take(best);
        }
        else if (Placement != 0 && weight > TwoMotions && 7L * totals[0] <= (present > plan.Unexplained * weight ? 8 : 7) * present)
        {
            // The cuff as it was in training needs no proof, and has the benefit of the doubt against a poor fit.
            Take(0);
        }

        present = totals[Placement];
        InDoubt = explains && 7 * (present - totals[turn]) > 12 * _sure && 10L * totals[turn] < 3 * present;
        bool misfits = InDoubt || (weight > ThreeMotions && present > plan.Unexplained * weight);
        _misfitBlocks = !misfits ? 0 : Misfits ? MisfitBlocks : _misfitBlocks + 1;
    }

    private bool IsSureOfTurn(int turn)
    {
        int[] totals = scores.Totals;
        long least = totals[turn], gain = totals[Placement] - least;
        if (gain <= _sure || 2 * gain <= (long)plan.Explained * recent.TotalWeight
            || 7L * scores.GainBeyondOneMotion(Placement, turn) <= 2 * _sure)
        {
            return false;
        }

        // One motion can look like another on the far side of the arm, so no distant turn may do nearly as well.
        for (int by = 3; by <= scores.Turns - 3; by++)
        {
            if (2L * totals[(turn + by) % scores.Turns] <= 3 * least)
            {
                return false;
            }
        }

        return true;
    }

    // A swap changes only two channels, so it gains less than a turn does.
    private bool IsSureOfSwap(int swap)
    {
        long least = scores.Totals[swap], gain = scores.Totals[Placement] - least;
        return recent.TotalWeight > ThreeMotions && 4 * gain > (long)plan.Explained * recent.TotalWeight
            && 10 * least < 7L * scores.Totals[scores.BestTurn] && 5L * scores.GainBeyondOneMotion(Placement, swap) > _sure;
    }

    private void Take(int placement)
    {
        Placement = placement;
        _angle = placement == 0 || IsSwap ? 0 : AngleOf(placement);
        Changes++;
    }

    private void Trim(int turn)
    {
        int error = ((AngleOf(turn) - _angle + _ring + (_ring / 2)) % _ring) - (_ring / 2);
        _angle = (_angle + (error / AngleBlocks) + _ring) % _ring;
        Placement = turn;
    }

    /// <summary>The bottom of the parabola through the best turn's total and its neighbours', which is within half a turn of it.</summary>
    private int AngleOf(int turn)
    {
        int[] totals = scores.Totals;
        long before = totals[(turn + scores.Turns - 1) % scores.Turns] - totals[turn];
        long after = totals[(turn + 1) % scores.Turns] - totals[turn];
        return (turn * Fine) + (int)(Fine * (before - after) / ((2 * (before + after)) + 1));
    }

    private int Apart(int one, int other)
    {
        int apart = one > other ? one - other : other - one;
        return 2 * apart > scores.Turns ? scores.Turns - apart : apart;
    }
}
