using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>A first model: one rectified linear unit for each motion and one for the rest gate, fitted by gradient descent.</summary>
internal sealed class FirstFit : IJob
{
    private const double FirstRate = 0.2;

    /// <summary>How many weights it visits in all, which sets its cost. Stopping this early also keeps the weights small.</summary>
    private const int Work = 300_000;
    private const int SmoothingHops = 3;

    /// <summary>The untrained pipeline decides more often than the stock profile can afford once it drives a limb.</summary>
    private const int HopMs = 64;
    private const int InputLimit = 5 * Block.Deviation;

    /// <summary>A unit's value at full effort.</summary>
    private const int UnitOne = 1024;

    /// <summary>With at most 16 inputs, these keep a row's sum below 2^31.</summary>
    private const int MostBias = 1 << 28, MostWeight = 1 << 14;
    private const int Shift = 10;
    private const int StartLevel = Effort.Full * 15 / 100, StopLevel = Effort.Full / 10;

    private readonly Model _untrained;
    private readonly BlockList _blocks;
    private readonly byte[] _description;
    private readonly InputPlan _plan;
    private readonly PatternSummary _patterns;

    /// <summary>Per block, its inputs in standard deviations and then a 1.</summary>
    private readonly float[][] _examples;

    /// <summary>Per motion, its unit's weights and bias. In the place of rest stands the gate.</summary>
    private readonly double[][] _units;
    private readonly int _updates;
    private readonly int _dofs;
    private readonly int _channels;
    private readonly int _usedMask;
    private int _next;

    public Model? Result;

    public FirstFit(Model untrained, BlockList blocks, int onSkinMask, int dofs, byte[] description)
    {
        _untrained = untrained;
        _blocks = blocks;
        _dofs = dofs;
        _description = description;
        _channels = untrained.Signal.Channels;
        _usedMask = onSkinMask & ((1 << _channels) - 1);
        for (int channel = 0; channel < _channels; channel++)
        {
            bool flat = Numbers.Exp2(blocks[0].Level(channel)) < untrained.Inputs.Limits[channel].FlatLength;
            _usedMask &= flat ? ~(1 << channel) : -1;
        }

        Feature[] features = [new(SumKind.Length, TimeScale.Leaky, SmoothingHops, Transform.Root)];
        int count = _channels;
        var scaling = new InputScaling(new int[count], new int[count], InputLimit);
        _plan = new InputPlan(untrained.Inputs.SettleHops, features, 0, scaling, untrained.Inputs.Limits, new LossPlan(_usedMask, 0, 0));
        _patterns = new PatternSummary(_plan, dofs);
        _examples = new float[blocks.Length][];
        _units = Numbers.Matrix((2 * dofs) + 1, count + 1);
        _updates = Work / (_units.Length * (count + 3));
    }

    public bool Step()
    {
        int index = _next++;
        if (index < _plan.Count)
        {
            Standardise(index);
        }
        else if (index < _plan.Count + _blocks.Length)
        {
            Add(index - _plan.Count);
        }
        else if (index - _plan.Count - _blocks.Length < _updates)
        {
            Descend(index - _plan.Count - _blocks.Length);
        }
        else
        {
            Finish();
            return true;
        }

        return false;
    }

    private void Standardise(int channel)
    {
        double mean = 0, square = 0;
        for (int index = 0; index < _blocks.Length; index++)
        {
            double value = _blocks[index].Value(_plan.Features, 0, channel);
            mean += value / _blocks.Length;
            square += value * value / _blocks.Length;
        }

        // A channel that hardly varied must not have its noise blown up, so a third of the mean counts as spread.
        double deviation = 1 + FixedMath.Root((long)(square - (mean * mean * 8 / 9)));
        _plan.Scaling.Centres[channel] = Numbers.Round(mean);
        _plan.Scaling.Gains[channel] =
            ((_usedMask >> channel) & 1) * Numbers.Round(Block.Deviation / deviation * (1 << InputScaling.GainBits));
    }

    private void Add(int index)
    {
        float[] example = _examples[index] = new float[_plan.Count + 1];
        for (int input = 0; input < _plan.Count; input++)
        {
            example[input] = (float)_blocks[index].Input(_plan, 0, input) / Block.Deviation;
        }

        example[_plan.Count] = 1;
        _patterns.Add(_blocks[index]);
    }

    private void Descend(int update)
    {
        // A prime above the number of blocks visits them all, in a scattered order.
        int index = update * 127 % _blocks.Length;
        Block block = _blocks[index];
        float[] example = _examples[index];
        double rate = FirstRate * (_updates - update) / _updates, size = example.Length;
        foreach (float input in example)
        {
            size += input * input;
        }

        for (int motion = 0; motion < _units.Length; motion++)
        {
            double[] unit = _units[motion];
            double value = 0, wanted = motion == 0 ? (block.Motion == 0 ? 0 : 1)
                : (double)block.EffortOf((motion - 1) / 2) * (motion % 2 == 1 ? 1 : -1) / Effort.Full;
            for (int input = 0; input < unit.Length; input++)
            {
                value += unit[input] * example[input];
            }

            // Below 0 a unit is silent, and the gate cannot be too open.
            bool right = wanted <= 0 ? value <= 0 : motion == 0 && value >= 1;
            double change = right ? 0 : rate * ((wanted < 0 ? 0 : wanted) - value) / size;
            for (int input = 0; !right && input < unit.Length; input++)
            {
                unit[input] += change * example[input];
            }
        }
    }

    private DenseLayer[] Layers()
    {
        const int Scale = UnitOne << Shift, Up = Effort.Full / UnitOne;
        int count = _plan.Count, units = _units.Length;
        short[] weights = new short[units * count], sums = new short[(_dofs + 1) * units];
        int[] biases = new int[units];
        for (int motion = 0; motion < units; motion++)
        {
            for (int input = 0; input < count; input++)
            {
                weights[(motion * count) + input] = (short)Numbers.Round(_units[motion][input] * Scale / Block.Deviation, MostWeight);
            }

            biases[motion] = Numbers.Round(_units[motion][count] * Scale, MostBias);
            int output = motion == 0 ? _dofs : (motion - 1) / 2;
            sums[(output * units) + motion] = (short)(motion == 0 || motion % 2 == 1 ? Up : -Up);
        }

        return [new DenseLayer(weights, biases, Shift), new DenseLayer(sums, new int[_dofs + 1], 0)];
    }

    private void Finish()
    {
        var shaping = new DofShaping[_dofs];
        for (int dof = 0; dof < _dofs; dof++)
        {
            shaping[dof] = new DofShaping(StartLevel, StopLevel, DofShaping.GainOne * Effort.Full / (Effort.Full - StopLevel), Effort.Full);
        }

        SignalPlan heard = _untrained.Signal;
        var signal = new SignalPlan(heard.RateHz, heard.RateHz * HopMs / 1000, heard.Sections, heard.Thresholds, heard.SumMask);
        var model = new Model(signal, _plan, new Tcn(Layers(), new int[2]), shaping, _description)
        {
            Amplifier = _untrained.Amplifier,
            RestLevel = Effort.Full / 2,
            Patterns = _patterns.Result(),
        };

        // To the sums, a longer hop is a gain on every channel.
        var longer = new Placement(new int[_channels], new int[_channels]);
        for (int channel = 0; channel < _channels; channel++)
        {
            longer.Sources[channel] = channel;
            longer.LogGains[channel] = FixedMath.Log2(signal.HopSamples) - FixedMath.Log2(heard.HopSamples);
        }

        Result = longer.Apply(model);
    }
}
