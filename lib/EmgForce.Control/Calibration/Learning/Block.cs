using System;
using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>
/// About half a second of one steady effort. An object for each would take five times the heap on nanoCLR, so all lie in one
/// array, and this is a view of one at a time.
/// </summary>
internal sealed class Block
{
    /// <summary>One standard deviation of an input.</summary>
    public const int Deviation = 256;

    /// <summary>Any effort up to this is rest.</summary>
    private const int Idle = Effort.Full / 10;

    private const int MotionAt = 0, StrengthAt = 1, HoldAt = 2, FlagsAt = 3, EffortsAt = 4;
    private const int NoReading = short.MinValue;
    private const int OpensFlag = 1, HeldOutFlag = 2;

    private readonly int _dofs;
    private readonly int _imuInputs;
    private readonly int _channels;
    private readonly int _width;
    private readonly int _sumsAt;

    /// <summary>Per block: the header, each DoF's mean effort, the IMU's mean reading, then each mean sum's logarithm.</summary>
    private readonly short[] _values;
    private int _at;

    public Block(int capacity, int dofs, int imuInputs, int channels, int firstRow, int rows)
    {
        _dofs = dofs;
        _imuInputs = imuInputs;
        _channels = channels;
        _width = EffortsAt + dofs + imuInputs + (rows * channels);
        _sumsAt = EffortsAt + dofs + imuInputs - (firstRow * channels);
        _values = new short[capacity * _width];
    }

    /// <summary>As <see cref="Patterns"/> numbers them, by the strongest DoF.</summary>
    public int Motion => _values[_at + MotionAt];

    public int Strength => _values[_at + StrengthAt];

    /// <summary>Whether it is the first of its hold, in which a slow wearer may still be changing over.</summary>
    public bool Opens
    {
        get => (_values[_at + FlagsAt] & OpensFlag) != 0;
        set => Flag(OpensFlag, value);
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
        int at = _at + EffortsAt, strength = 0, motion = 0;
        for (int dof = 0; dof < _dofs; dof++)
        {
            int effort = Numbers.Round((double)effortTotals[dof] / hops, Effort.Limit), size = effort < 0 ? -effort : effort;
            values[at++] = (short)effort;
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

        values[_at + MotionAt] = (short)motion;
        values[_at + StrengthAt] = (short)strength;
        values[_at + HoldAt] = (short)(hold & short.MaxValue);
    }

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
    public int Level(int channel) => _values[_at + _sumsAt + ((int)SumKind.Length * _channels) + channel];

    /// <summary>What a feature settles on while the block lasts, before scaling.</summary>
    public double Settled(Feature feature, int channel)
    {
        int log = _values[_at + _sumsAt + ((int)feature.Sum * _channels) + channel]
            + (feature.Scale == TimeScale.LowPass ? 0 : FixedMath.Log2(feature.Hops));
        return feature.Transform == Transform.Log ? log : Numbers.Exp2(feature.Transform == Transform.Root ? log >> 1 : log);
    }

    /// <summary>The model's input for that.</summary>
    public int Input(InputPlan plan, int feature, int channel) =>
        Scaled(Settled(plan.Features[feature], channel), plan.Scaling, (feature * _channels) + channel);

    /// <summary>Sets the IMU's part of a model's inputs. Without a reading they are 0, which is their mean in training.</summary>
    public void FillImu(InputScaling scaling, int[] inputs)
    {
        for (int axis = 0, at = scaling.Gains.Length - _imuInputs; axis < _imuInputs; axis++, at++)
        {
            int mean = _values[_at + EffortsAt + _dofs + axis];
            inputs[at] = mean == NoReading ? 0 : Scaled(mean * (axis < 3 ? InputStage.GravityHops : 1), scaling, at);
        }
    }

    private static int Scaled(double value, InputScaling scaling, int at) =>
        Numbers.Round((value - scaling.Centres[at]) * scaling.Gains[at] / (1 << InputScaling.GainBits), scaling.Limit);

    private void Flag(int flag, bool on) => _values[_at + FlagsAt] = (short)((_values[_at + FlagsAt] & ~flag) | (on ? flag : 0));
}
