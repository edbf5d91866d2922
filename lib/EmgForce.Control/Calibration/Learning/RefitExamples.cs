using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>
/// Draws what a refit learns from: blocks, and among them inputs made up from the model's patterns, by which it keeps what the
/// blocks do not show. Now and then a channel is lost.
/// </summary>
internal sealed class RefitExamples
{
    /// <summary>If the blocks show no pattern, the patterns count for this share of them, and for this many seconds more.</summary>
    private const double RehearsedPerBlock = 0.25, RehearsedSeconds = 15;

    /// <summary>A motion that the blocks show is rehearsed only this much as often as one that they do not.</summary>
    private const int ShownPercent = 15;

    private const int FromMotionPercent = 25, LossPercent = 25;

    /// <summary>How far a made-up input may lie from its pattern.</summary>
    private const int Scatter = Block.Deviation * 7 / 10;

    private readonly InputPlan _plan;
    private readonly Patterns _patterns;
    private readonly int _channels;
    private readonly int _width;
    private readonly int[] _efforts;
    private readonly int _shownMask;
    private readonly double _rehearsedShare;
    private double _rehearsalsDue;
    private int _pattern;
    private int _drawn;
    private long _seed;

    /// <summary>They must hold the model's inputs.</summary>
    public BlockList Blocks;

    public RefitExamples(Model model, BlockList blocks, double seconds)
    {
        _plan = model.Inputs;
        _patterns = model.Patterns!;
        _channels = model.Signal.Channels;
        _width = Patterns.Width(_plan);
        _efforts = new int[model.Shaping.Length];
        Blocks = blocks;
        _seed = 1 + (blocks[0].Level(0) & short.MaxValue);
        for (int index = 0; index < blocks.Length; index++)
        {
            _shownMask |= 1 << blocks[index].Motion;
        }

        double percents = 0;
        for (int pattern = 0; pattern < _patterns.Motions.Length; pattern++)
        {
            percents += PercentFor(pattern);
        }

        double odds = (RehearsedPerBlock + (RehearsedSeconds / seconds)) * percents / (100 * _patterns.Motions.Length);
        _rehearsedShare = odds / (1 + odds);
    }

    /// <summary>Sets the next example's inputs. Returns false if it has no targets but what the old model gives for it.</summary>
    public bool Next(int[] inputs)
    {
        bool hasTargets = true;
        _rehearsalsDue += _rehearsedShare;
        if (_rehearsalsDue >= 1)
        {
            _rehearsalsDue--;
            hasTargets = Rehearse(inputs);
        }
        else
        {
            // Steps of the golden ratio spread any run of draws evenly.
            Block block = Blocks[_drawn++ * 618 % 1000 * Blocks.Length / 1000];
            block.Fill(_plan, inputs);
            for (int dof = 0; dof < _efforts.Length; dof++)
            {
                _efforts[dof] = block.EffortOf(dof);
            }
        }

        if (_plan.Losses.MostLost > 0 && Draw(100) < LossPercent)
        {
            _plan.MarkLost(inputs, (1 << Draw(_channels)) & _plan.Losses.SpareMask);
        }

        return hasTargets;
    }

    /// <summary>As in training: each effort, then whether there is any, and then the direction of each.</summary>
    public int Target(int output)
    {
        int dofs = _efforts.Length, strongest = 0;
        if (output != dofs)
        {
            return output < dofs ? _efforts[output] : Gate(_efforts[output - dofs - 1]);
        }

        foreach (int effort in _efforts)
        {
            strongest = effort > strongest ? effort : -effort > strongest ? -effort : strongest;
        }

        return Gate(strongest);
    }

    /// <summary>A gate is certain from a fifth of full effort.</summary>
    private static int Gate(int effort) => Numbers.Round(5.0 * effort, Effort.Full);

    private int PercentFor(int pattern) => ((_shownMask >> _patterns.Motions[pattern]) & 1) != 0 ? ShownPercent : 100;

    /// <summary>
    /// A pattern held steady has its own effort as the target, which keeps one refit after another from drifting. The others are
    /// moments on the way between two patterns, when the slow features lag the fast ones.
    /// </summary>
    private bool Rehearse(int[] inputs)
    {
        int count = _patterns.Motions.Length;
        do
        {
            _pattern = (_pattern + 1) % count;
        }
        while (Draw(100) >= PercentFor(_pattern));

        if (Draw(3) != 0)
        {
            int other = _pattern == 0 || Draw(100) < FromMotionPercent ? Draw(count) : 0;
            bool arriving = Draw(2) == 0;
            Fill(arriving ? other : _pattern, arriving ? _pattern : other, 1 << Draw(6), inputs);
            return false;
        }

        Fill(_pattern, _pattern, 1, inputs);
        int motion = _patterns.Motions[_pattern], effort = _patterns.Efforts[_pattern];
        for (int dof = 0; dof < _efforts.Length; dof++)
        {
            _efforts[dof] = motion == (2 * dof) + 1 ? effort : motion == (2 * dof) + 2 ? -effort : 0;
        }

        return true;
    }

    private void Fill(int from, int to, int hopsSince, int[] inputs)
    {
        System.Array.Clear(inputs, 0, inputs.Length);
        short[] values = _patterns.Values;
        int[] gains = _plan.Scaling.Gains;
        int at = 0, fromAt = (from * _width) + _channels, toAt = (to * _width) + _channels, limit = _plan.Scaling.Limit;
        foreach (Feature feature in _plan.Features)
        {
            int percent = 200 * hopsSince / ((2 * hopsSince) + feature.Hops);
            for (int end = at + _channels; at < end; at++)
            {
                int start = values[fromAt + at];
                int value = start + ((values[toAt + at] - start) * percent / 100) + Draw(2 * Scatter) - Scatter;
                inputs[at] = gains[at] == 0 ? 0 : value > limit ? limit : value < -limit ? -limit : value;
            }
        }
    }

    /// <summary>A number from 0 to one less than <paramref name="count"/>, by Park and Miller's generator.</summary>
    private int Draw(int count)
    {
        _seed = _seed * 48_271 % int.MaxValue;
        return (int)(_seed % count);
    }
}
