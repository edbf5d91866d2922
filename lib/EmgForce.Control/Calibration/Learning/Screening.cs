using EmgForce.Dsp;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>Drops the blocks in which the wearer did not follow the cue, and sets some of the others aside for the check.</summary>
internal sealed class Screening(BlockLog log, int channels, int dofs, bool fitsBothEfforts) : IJob
{
    /// <summary>A motion must raise some channel this far above rest: by 30 %.</summary>
    private const int LeastRise = FixedMath.Octave * 3 / 8;
    private const int FewestBlocks = 3;
    private const int MostHeldOut = 28;

    private readonly int[] _restTotals = new int[channels];
    private readonly int[] _holds = new int[(2 * dofs) + 1];
    private readonly bool[] _cued = new bool[(2 * dofs) + 1];
    private int _rests;
    private int _next;
    private int _count;

    public BlockList Fitted = new(log.Blocks, new short[0]);
    public BlockList HeldOut = new(log.Blocks, new short[0]);

    /// <summary>Why nothing can be learned, or else <see cref="Verdict.Adapted"/>.</summary>
    public Verdict Verdict = Verdict.Adapted;

    /// <summary>Whether some cued motion is left with no block at all.</summary>
    public bool MissesMotion;

    public bool Step()
    {
        int count = log.Count, index = _next++;
        if (index < count)
        {
            AddRest(log.Blocks.At(index));
        }
        else if (index < 2 * count)
        {
            Screen(log.Blocks.At(index - count));
        }
        else if (index - (2 * count) < _holds.Length)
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
            block.MoveTo(_count++);
            block.Opens = !Continues(_count - 1);
            _holds[block.Motion] += block.Opens ? 1 : 0;
        }
    }

    /// <summary>
    /// Takes whole holds: the second of every three, or one of two. Where the fit cannot spare one, it takes the last block
    /// of each.
    /// </summary>
    private void HoldOut(int motion)
    {
        int holds = _holds[motion], taken = holds == 2 ? 1 + (motion % 2) : 2;
        bool whole = holds > (fitsBothEfforts ? 2 : 1);
        for (int index = 0, hold = 0; index < _count; index++)
        {
            Block block = log.Blocks.At(index);
            if (block.Motion == motion)
            {
                hold += block.Opens ? 1 : 0;
                block.HeldOut = whole ? hold % 3 == taken : !block.Opens && !Continues(index + 1);
            }
        }

        MissesMotion |= _cued[motion] && holds == 0;
    }

    /// <summary>Whether a kept block belongs to the same hold as the one before it.</summary>
    private bool Continues(int index) => index > 0 && index < _count && log.Blocks.Continues(index);

    private void Conclude()
    {
        int heldOut = 0, movingHeldOut = 0;
        for (int index = 0; index < _count; index++)
        {
            heldOut += log.Blocks.At(index).HeldOut ? 1 : 0;
            movingHeldOut += log.Blocks.At(index).HeldOut && log.Blocks.At(index).Motion != 0 ? 1 : 0;
        }

        int moving = _count - _rests;
        Verdict = log.Spoiled > log.Count ? Verdict.PoorSignal
            : _rests < FewestBlocks || log.Count - _rests < 2 * FewestBlocks ? Verdict.TooLittleData
            : 2 * moving < log.Count - _rests ? Verdict.NoEffort
            : movingHeldOut < 2 || moving - movingHeldOut < FewestBlocks ? Verdict.TooLittleData
            : Verdict.Adapted;
        short[] toFit = new short[_count - heldOut], toJudge = new short[heldOut < MostHeldOut ? heldOut : MostHeldOut];
        Fitted = new BlockList(log.Blocks, toFit);
        HeldOut = new BlockList(log.Blocks, toJudge);
        for (int index = 0, fitted = 0, judged = 0; index < _count; index++)
        {
            if (log.Blocks.At(index).HeldOut)
            {
                // Where there are too many to check, this thins them evenly.
                toJudge[judged++ * toJudge.Length / heldOut] = (short)index;
            }
            else
            {
                toFit[fitted++] = (short)index;
            }
        }
    }
}
