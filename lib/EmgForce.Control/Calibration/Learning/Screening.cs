using EmgForce.Dsp;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>Drops the blocks in which the wearer did not follow the cue, and sets some of the others aside for the check.</summary>
internal sealed class Screening(BlockLog log, int channels, bool fitsBothEfforts) : IJob
{
    /// <summary>A motion must raise some channel this far above rest: by 30 %.</summary>
    private const int LeastRise = FixedMath.Octave * 3 / 8;

    // In half seconds.
    private const int LeastMotion = 3, LeastRest = 2, LeastHeldOut = 2;

    private readonly int[] _restTotals = new int[channels];
    private readonly int[] _holds = new int[Block.Pair + 1];
    private readonly bool[] _cued = new bool[Block.Pair + 1];
    private readonly int _perHalfSecond = log.BlocksPerSecond / 2;
    private int _rests;
    private int _heldOut;
    private int _movingHeldOut;
    private int _next;
    private int _count;

    public BlockList All = new(log.Blocks, new short[0]);
    public BlockList Fitted = new(log.Blocks, new short[0]);
    public BlockList HeldOut = new(log.Blocks, new short[0]);

    /// <summary>Why nothing can be learned, or else <see cref="Verdict.Adapted"/>.</summary>
    public Verdict Verdict = Verdict.Adapted;

    /// <summary>Whether some cued motion is left with no block at all.</summary>
    public bool MissesMotion;

    /// <summary>How long all the blocks last.</summary>
    public double Seconds => (double)_count / log.BlocksPerSecond;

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
            _holds[block.Motion] += Continues(_count - 1) ? 0 : 1;
        }
    }

    /// <summary>
    /// Takes whole holds: the second of every three, or one of two. Where the fit cannot spare one, as with pairs, which all
    /// differ, it takes the second of every four half seconds.
    /// </summary>
    private void HoldOut(int motion)
    {
        int holds = _holds[motion], taken = holds == 2 ? 1 + (motion % 2) : 2;
        bool whole = motion != Block.Pair && holds > (fitsBothEfforts ? 2 : 1);
        for (int index = 0, hold = 0, place = 0; holds > 0 && index < _count; index++)
        {
            Block block = log.Blocks.At(index);
            if (block.Motion == motion)
            {
                place = Continues(index) ? place + 1 : 0;
                hold += place == 0 ? 1 : 0;
                bool heldOut = whole ? hold % 3 == taken : place / _perHalfSecond % 4 == 1;
                block.Early = place < _perHalfSecond;
                block.HeldOut = heldOut;
                _heldOut += heldOut ? 1 : 0;
                _movingHeldOut += heldOut && motion != 0 ? 1 : 0;
            }
        }

        MissesMotion |= _cued[motion] && holds == 0;
    }

    /// <summary>Whether a kept block belongs to the same hold as the one before it.</summary>
    private bool Continues(int index) => index > 0 && index < _count && log.Blocks.Continues(index);

    private void Conclude()
    {
        int moving = _count - _rests, cued = log.Count - _rests, leastMotion = LeastMotion * _perHalfSecond;
        Verdict = log.Spoiled > log.Count ? Verdict.PoorSignal
            : _rests < LeastRest * _perHalfSecond || cued < 2 * leastMotion ? Verdict.TooLittleData
            : 2 * moving < cued ? Verdict.NoEffort
            : _movingHeldOut < LeastHeldOut * _perHalfSecond || moving - _movingHeldOut < leastMotion ? Verdict.TooLittleData
            : Verdict.Adapted;
        short[] all = new short[_count], toFit = new short[_count - _heldOut], toJudge = new short[_heldOut];
        All = new BlockList(log.Blocks, all);
        Fitted = new BlockList(log.Blocks, toFit);
        HeldOut = new BlockList(log.Blocks, toJudge);
        for (int index = 0, fitted = 0, judged = 0; index < _count; index++)
        {
            all[index] = (short)index;
            if (log.Blocks.At(index).HeldOut)
            {
                toJudge[judged++] = (short)index;
            }
            else
            {
                toFit[fitted++] = (short)index;
            }
        }
    }
}
