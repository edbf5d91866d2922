using EmgForce.Dsp;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>Drops the blocks in which the wearer did not follow the cue, and sets some of the others aside for the check.</summary>
internal sealed class Screening(BlockLog log, int channels, int dofs) : IJob
{
    /// <summary>A motion must raise some channel this far above rest: by 30 %.</summary>
    private const int LeastRise = FixedMath.Octave * 3 / 8;
    private const int FewestBlocks = 3;
    private const int MostHeldOut = 28;

    private readonly int[] _restTotals = new int[channels];
    private readonly int[] _kept = new int[(2 * dofs) + 1];
    private readonly bool[] _cued = new bool[(2 * dofs) + 1];
    private int _rests;
    private int _next;
    private int _count;

    public Block[] Fitted = new Block[0];
    public Block[] HeldOut = new Block[0];

    /// <summary>Why nothing can be learned, or else <see cref="Verdict.Adapted"/>.</summary>
    public Verdict Verdict = Verdict.Adapted;

    /// <summary>Whether some cued motion is left with no block at all.</summary>
    public bool MissesMotion;

    public bool Step()
    {
        int count = log.Count, index = _next++;
        if (index < count)
        {
            AddRest(log.Blocks[index]);
        }
        else if (index < 2 * count)
        {
            Screen(log.Blocks[index - count]);
        }
        else if (index - (2 * count) < _kept.Length)
        {
            HoldOut(index - (2 * count));
        }
        else
        {
            Conclude();
            return true;
        }

        return false;
    }

    private void AddRest(Block block)
    {
        for (int channel = 0; channel < channels && block.Motion == 0; channel++)
        {
            _restTotals[channel] += block.Level(channel);
        }

        _rests += block.Motion == 0 ? 1 : 0;
    }

    private void Screen(Block block)
    {
        bool followed = block.Motion == 0;
        for (int channel = 0; channel < channels && !followed; channel++)
        {
            bool listened = (((log.WatchedMask & log.EverOnMask) >> channel) & 1) != 0;
            followed = listened && (block.Level(channel) - LeastRise) * _rests >= _restTotals[channel];
        }

        _cued[block.Motion] = true;
        if (followed)
        {
            _kept[block.Motion]++;
            log.Blocks[_count++] = block;
        }
    }

    /// <summary>Takes the second of every three holds, whole. Of a motion that was held only once, it takes the last block.</summary>
    private void HoldOut(int motion)
    {
        Block? last = null;
        int holds = 0;
        for (int index = 0; index < _count; index++)
        {
            Block block = log.Blocks[index];
            if (block.Motion == motion)
            {
                holds += last?.Hold == block.Hold ? 0 : 1;
                block.HeldOut = holds % 3 == 2;
                last = block;
            }
        }

        if (holds == 1 && _kept[motion] > 1)
        {
            last!.HeldOut = true;
        }

        MissesMotion |= _cued[motion] && holds == 0;
    }

    private void Conclude()
    {
        int heldOut = 0, movingHeldOut = 0;
        for (int index = 0; index < _count; index++)
        {
            heldOut += log.Blocks[index].HeldOut ? 1 : 0;
            movingHeldOut += log.Blocks[index].HeldOut && log.Blocks[index].Motion != 0 ? 1 : 0;
        }

        int moving = _count - _rests;
        Verdict = log.Spoiled > log.Count ? Verdict.PoorSignal
            : _rests < FewestBlocks || log.Count - _rests < 2 * FewestBlocks ? Verdict.TooLittleData
            : 2 * moving < log.Count - _rests ? Verdict.NoEffort
            : movingHeldOut < 2 || moving - movingHeldOut < FewestBlocks ? Verdict.TooLittleData
            : Verdict.Adapted;
        Fitted = new Block[_count - heldOut];
        HeldOut = new Block[heldOut < MostHeldOut ? heldOut : MostHeldOut];
        for (int index = 0, fitted = 0, judged = 0; index < _count; index++)
        {
            Block block = log.Blocks[index];
            if (block.HeldOut)
            {
                // Where there are too many to check, this thins them evenly.
                HeldOut[judged++ * HeldOut.Length / heldOut] = block;
            }
            else
            {
                Fitted[fitted++] = block;
            }
        }
    }
}
