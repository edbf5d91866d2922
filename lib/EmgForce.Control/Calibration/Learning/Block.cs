using System;
using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>
/// Up to half a second of one steady effort. An object for each would take five times the heap on nanoCLR, so all lie in one
/// array, and this is a view of one at a time.
/// </summary>
internal sealed class Block
{
    /// <summary>One standard deviation of an input.</summary>
    public const int Deviation = 256;

    /// <summary>The <see cref="Motion"/> of any two at once, which no pattern has.</summary>
    public const int Pair = (2 * Model.MaxDofs) + 1;

    /// <summary>Any effort up to this is rest.</summary>
    private const int Idle = Effort.Full / 10;

    private const int MotionAt = 0, StrengthAt = 1, HoldAt = 2, FlagsAt = 3, EffortsAt = 4;
    private const int NoReading = short.MinValue;
    private const int EarlyFlag = 1, HeldOutFlag = 2, InputsFlag = 4;

    private readonly int _dofs;
    private readonly int _imuInputs;
    private readonly int _channels;
    private readonly int _width;
    private readonly int _levelsAt;
    private readonly bool _hasFeatures;

    /// <summary>
    /// Per block: the header, each DoF's mean effort and the IMU's mean reading; then, as logarithms, each channel's mean
    /// waveform length and the features as they stood near its end.
    /// </summary>
    private readonly short[] _values;
    private int _at;

    public Block(int capacity, int dofs, int imuInputs, int channels, int features)
    {
        _dofs = dofs;
        _imuInputs = imuInputs;
        _channels = channels;
        _width = EffortsAt + dofs + imuInputs + ((1 + features) * channels);
        _levelsAt = EffortsAt + dofs + imuInputs;
        _hasFeatures = features > 0;
        _values = new short[capacity * _width];
    }

    /// <summary>As <see cref="Patterns"/> numbers them, by the strongest DoF; or <see cref="Pair"/>.</summary>
    public int Motion => _values[_at + MotionAt];

    public int Strength => _values[_at + StrengthAt];

    /// <summary>Whether it is so early in its hold that a slow wearer may still be changing over.</summary>
    public bool Early
    {
        get => (_values[_at + FlagsAt] & EarlyFlag) != 0;
        set => Flag(EarlyFlag, value);
    }

    public bool HeldOut
    {
        get => (_values[_at + FlagsAt] & HeldOutFlag) != 0;
        set => Flag(HeldOutFlag, value);
    }

    /// <summary>Turns this view to another block, and returns it.</summary>
    public Block At(int index)
    {
        _at = index * _width;
        return this;
    }

    /// <summary>Stores the means of some hops. Blocks of one unbroken effort share the number of their hold.</summary>
    public void Write(int[] effortTotals, long[] totals, int hops, int hold)
    {
        short[] values = _values;
        int at = _at + EffortsAt, strength = 0, motion = 0, second = 0;
        for (int dof = 0; dof < _dofs; dof++)
        {
            int effort = Numbers.Round((double)effortTotals[dof] / hops, Effort.Limit), size = effort < 0 ? -effort : effort;
            values[at++] = (short)effort;
            int weaker = size < strength ? size : strength;
            second = weaker > second ? weaker : second;
            if (size > Idle && size > strength)
            {
                strength = size;
                motion = (2 * dof) + (effort < 0 ? 2 : 1);
            }
        }

        at += _imuInputs;
        foreach (long total in totals)
        {
            values[at++] = (short)FixedMath.Log2(total / hops);
        }

        // A measured force has crosstalk, so only a second effort that is nearly as strong makes a pair.
        values[_at + MotionAt] = (short)(second > Idle && 4 * second > 3 * strength ? Pair : motion);
        values[_at + StrengthAt] = (short)strength;
        values[_at + HoldAt] = (short)(hold & short.MaxValue);
    }

    public void WriteFeatures(FeatureLevels features) => features.WriteLogs(_values, _at + _levelsAt + _channels);

    public void WriteImu(int[] totals, int readings)
    {
        for (int axis = 0, at = _at + EffortsAt + _dofs; axis < totals.Length; axis++)
        {
            int mean = readings == 0 ? NoReading : totals[axis] / readings;
            _values[at + axis] = (short)(mean > short.MaxValue ? short.MaxValue : mean < NoReading ? NoReading + 1 : mean);
        }
    }

    /// <summary>Copies the block over another, and turns to the copy.</summary>
    public void MoveTo(int index)
    {
        Array.Copy(_values, _at, _values, index * _width, _width);
        At(index);
    }

    /// <summary>Whether the block at an index has the hold and the motion of the one before it. The view stays where it is.</summary>
    public bool Continues(int index)
    {
        int at = index * _width, before = at - _width;
        return _values[at + HoldAt] == _values[before + HoldAt] && _values[at + MotionAt] == _values[before + MotionAt];
    }

    public int EffortOf(int dof) => _values[_at + EffortsAt + dof];

    /// <summary>The logarithm of a channel's waveform length per hop.</summary>
    public int Level(int channel) => _values[_at + _levelsAt + channel];

    /// <summary>A feature's value before scaling. Without features of its own, a block gives one of its mean waveform length.</summary>
    public double Value(Feature[] features, int index, int channel)
    {
        Feature feature = features[index];
        int log = _hasFeatures ? Level(((index + 1) * _channels) + channel) : Level(channel) + FixedMath.Log2(feature.Hops);
        return feature.Transform == Transform.Log ? log : Numbers.Exp2(feature.Transform == Transform.Root ? log >> 1 : log);
    }

    /// <summary>The model's input for that.</summary>
    public int Input(InputPlan plan, int feature, int channel) =>
        Scaled(Value(plan.Features, feature, channel), plan.Scaling, (feature * _channels) + channel);

    /// <summary>Sets all of a model's inputs. Without a reading the IMU's are 0, which is their mean in training.</summary>
    public void Fill(InputPlan plan, int[] inputs)
    {
        Array.Clear(inputs, 0, inputs.Length);
        short[] values = _values;
        int at = plan.Features.Length * _channels;
        if ((values[_at + FlagsAt] & InputsFlag) != 0)
        {
            for (int input = at - 1, first = _at + _levelsAt + _channels; input >= 0; input--)
            {
                inputs[input] = values[first + input];
            }
        }
        else
        {
            for (int input = 0; input < at; input++)
            {
                inputs[input] = Scaled(Value(plan.Features, input / _channels, input % _channels), plan.Scaling, input);
            }
        }

        for (int axis = 0; axis < _imuInputs; axis++, at++)
        {
            int mean = _values[_at + EffortsAt + _dofs + axis];
            inputs[at] = mean == NoReading ? 0 : Scaled(mean * (axis < 3 ? InputStage.GravityHops : 1), plan.Scaling, at);
        }
    }

    /// <summary>Does the same, and keeps the inputs in place of the features, so that filling is quick from now on.</summary>
    public void KeepInputs(InputPlan plan, int[] inputs)
    {
        Fill(plan, inputs);
        for (int input = (plan.Features.Length * _channels) - 1, first = _at + _levelsAt + _channels; input >= 0; input--)
        {
            _values[first + input] = (short)inputs[input];
        }

        Flag(InputsFlag, on: true);
    }

    private static int Scaled(double value, InputScaling scaling, int at) =>
        Numbers.Round((value - scaling.Centres[at]) * scaling.Gains[at] / (1 << InputScaling.GainBits), scaling.Limit);

    private void Flag(int flag, bool on) => _values[_at + FlagsAt] = (short)((_values[_at + FlagsAt] & ~flag) | (on ? flag : 0));
}
