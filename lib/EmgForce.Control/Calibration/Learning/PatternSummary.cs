using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>Averages the blocks of rest and of single motions into <see cref="Patterns"/>.</summary>
internal sealed class PatternSummary(InputPlan plan, int dofs)
{
    private const int Grades = 3;

    /// <summary>Per motion and grade of effort, null or the totals of the values, then of the efforts, then the count.</summary>
    private readonly int[]?[] _totals = new int[((2 * dofs) + 1) * Grades][];
    private readonly int _width = Patterns.Width(plan);
    private int _count;

    public void Add(Block block)
    {
        if (block.Motion == Block.Pair)
        {
            return;
        }

        int grade = 10 * block.Strength < 4 * Effort.Full ? 0 : 10 * block.Strength < 7 * Effort.Full ? 1 : 2;
        int cell = (block.Motion * Grades) + grade, channels = plan.Limits.Length;
        _count += _totals[cell] == null ? 1 : 0;
        int[] totals = _totals[cell] ??= new int[_width + 2];
        for (int at = 0; at < _width; at++)
        {
            totals[at] += at < channels ? block.Level(at) : block.Input(plan, (at / channels) - 1, at % channels);
        }

        totals[_width] += block.Strength;
        totals[_width + 1]++;
    }

    public Patterns? Result()
    {
        if (_count < 2)
        {
            return null;
        }

        var patterns = new Patterns(new short[_count], new short[_count], new short[_count * _width]);
        for (int cell = 0, index = 0; cell < _totals.Length; cell++)
        {
            if (_totals[cell] is { } totals)
            {
                int blocks = totals[_width + 1];
                for (int at = 0; at < _width; at++)
                {
                    patterns.Values[(index * _width) + at] = (short)(totals[at] / blocks);
                }

                patterns.Motions[index] = (short)(cell / Grades);
                patterns.Efforts[index++] = (short)(totals[_width] / blocks);
            }
        }

        return patterns;
    }
}
