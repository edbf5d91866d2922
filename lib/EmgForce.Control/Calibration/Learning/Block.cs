using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>About half a second of one steady effort.</summary>
internal sealed class Block
{
    /// <summary>One standard deviation of an input.</summary>
    public const int Deviation = 256;

    /// <summary>Any effort up to this is rest.</summary>
    private const int Idle = Effort.Full / 10;

    private readonly int _channels;

    /// <summary>Each DoF's mean effort, then the logarithm of each mean sum, row by row from the first that is needed.</summary>
    private readonly short[] _values;
    private readonly int _sumsAt;

    /// <summary>As <see cref="Patterns"/> numbers them, by the strongest DoF.</summary>
    public readonly int Motion;
    public readonly int Strength;

    /// <summary>Blocks of one unbroken effort share this number.</summary>
    public readonly int Hold;

    /// <summary>Whether it is the first of its hold, in which a slow wearer may still be changing over.</summary>
    public bool Opens;
    public bool HeldOut;

    public Block(short[] values, int dofs, int channels, int firstRow, int hold)
    {
        _values = values;
        _channels = channels;
        _sumsAt = dofs - (firstRow * channels);
        Hold = hold;
        for (int dof = 0; dof < dofs; dof++)
        {
            int effort = values[dof], size = effort < 0 ? -effort : effort;
            if (size > Idle && size > Strength)
            {
                Strength = size;
                Motion = (2 * dof) + (effort < 0 ? 2 : 1);
            }
        }
    }

    public int EffortOf(int dof) => _values[dof];

    /// <summary>The logarithm of a channel's waveform length per hop.</summary>
    public int Level(int channel) => _values[_sumsAt + ((int)SumKind.Length * _channels) + channel];

    /// <summary>What a feature settles on while the block lasts, before scaling.</summary>
    public double Settled(Feature feature, int channel)
    {
        int log = _values[_sumsAt + ((int)feature.Sum * _channels) + channel]
            + (feature.Scale == TimeScale.LowPass ? 0 : FixedMath.Log2(feature.Hops));
        return feature.Transform == Transform.Log ? log : Numbers.Exp2(feature.Transform == Transform.Root ? log >> 1 : log);
    }

    /// <summary>The model's input for that.</summary>
    public int Input(InputPlan plan, int feature, int channel)
    {
        InputScaling scaling = plan.Scaling;
        int at = (feature * _channels) + channel;
        double offset = Settled(plan.Features[feature], channel) - scaling.Centres[at];
        return Numbers.Round(offset * scaling.Gains[at] / (1 << InputScaling.GainBits), scaling.Limit);
    }
}
