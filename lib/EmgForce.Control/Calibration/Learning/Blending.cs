using System;
using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>
/// For electrodes that lie between their old places. Feature by feature, it fits the affine map of the channels that brings
/// the inputs back to the patterns, with a ridge toward no change, and folds that map into the first layer.
/// </summary>
internal sealed class Blending : IJob
{
    /// <summary>In squared standard deviations per block.</summary>
    private const double Ridge = 0.002;

    /// <summary>How many blocks a pattern counts for.</summary>
    private const double PatternWeight = 10;

    /// <summary>The weights give up this many bits, so that they have room to grow.</summary>
    private const int RoomBits = 2;

    private readonly Model _model;
    private readonly LayeredRegressor _regressor;
    private readonly BlockList _blocks;
    private readonly Expectation _expected;
    private readonly int _channels;
    private readonly DenseLayer _old;
    private readonly int _room;
    private readonly short[] _weights;
    private readonly double[] _biases;
    private readonly short[] _patternValues;
    private readonly double[] _example;
    private readonly double[] _wanted;

    /// <summary>Solved, row c holds what input c adds to each input, and the last row the offsets.</summary>
    private Equations _map;
    private NeighbourFit? _neighbours;
    private Equations? _inverse;
    private Phase _phase;
    private int _feature;
    private int _next;
    private bool _overflowed;

    /// <summary>Null if the changed layer does not fit its integers.</summary>
    public Model? Result;

    public Blending(Model model, LayeredRegressor regressor, BlockList blocks)
    {
        _model = model;
        _regressor = regressor;
        _blocks = blocks;
        _expected = new Expectation(model);
        _channels = model.Signal.Channels;
        _old = regressor.Layers[0];
        _room = _old.Shift < RoomBits ? _old.Shift : RoomBits;
        _weights = new short[_old.Weights.Length];
        _biases = new double[_old.Rows];
        _patternValues = new short[model.Patterns!.Values.Length];
        Array.Copy(model.Patterns.Values, _patternValues, _patternValues.Length);
        _example = new double[(2 * _channels) + 1];
        _map = new Equations(_channels + 1, _channels);
        _neighbours = new NeighbourFit(_channels);
        _wanted = new double[_channels];
    }

    private enum Phase
    {
        Copy,
        AddBlocks,
        AddPatterns,
        Solve,
        Fold,
        Invert,
        Finish,
    }

    public bool Step()
    {
        int step = _next++;
        bool done = _phase switch
        {
            Phase.Copy => Copy(step),
            Phase.AddBlocks => AddBlock(step),
            Phase.AddPatterns => AddPattern(step),
            Phase.Solve => _map.Step(),
            Phase.Fold => Fold(step),
            Phase.Invert => Invert(),
            _ => Finish(),
        };
        if (!done || _phase == Phase.Finish)
        {
            return done;
        }

        _next = 0;
        _neighbours = _phase == Phase.AddPatterns ? null : _neighbours;
        _phase++;
        if (_phase == Phase.Finish && _feature + 1 < _model.Inputs.Features.Length)
        {
            _feature++;
            _map = new Equations(_channels + 1, _channels);
            _neighbours = new NeighbourFit(_channels);
            _phase = Phase.AddBlocks;
        }

        return false;
    }

    /// <summary>Mixed signals have another spectrum, so a contraction may now be purer than any in training.</summary>
    private static ChannelLimits[] WithoutHumShare(ChannelLimits[] old)
    {
        var limits = new ChannelLimits[old.Length];
        for (int channel = 0; channel < old.Length; channel++)
        {
            limits[channel] = Placement.Moved(old[channel], 1, old[channel]);
            limits[channel].MaxHumShare = 0;
        }

        return limits;
    }

    private bool Copy(int row)
    {
        short[] from = _old.Weights, weights = _weights;
        for (int at = row * _old.Columns, end = at + _old.Columns, room = _room, half = (1 << room) >> 1; at < end; at++)
        {
            weights[at] = (short)((from[at] + half) >> room);
        }

        _biases[row] = _old.Biases[row];
        return row + 1 == _old.Rows;
    }

    private bool AddBlock(int index)
    {
        if (_expected.Find(_blocks[index]))
        {
            for (int channel = 0; channel < _channels; channel++)
            {
                _example[channel] = _blocks[index].Input(_model.Inputs, _feature, channel);
                _wanted[channel] = _expected.Value(((_feature + 1) * _channels) + channel);
            }

            _neighbours!.Add(_wanted, _example);
            AddExample(1);
        }

        return index + 1 == _blocks.Length;
    }

    /// <summary>A minute misses many efforts and sometimes whole motions, so each pattern is added as it would now look.</summary>
    private bool AddPattern(int step)
    {
        Patterns patterns = _model.Patterns!;
        int index = step - _channels, count = patterns.Motions.Length;
        if (index < 0)
        {
            _neighbours!.Solve(step);
            return false;
        }

        for (int channel = 0, at = (index * patterns.Values.Length / count) + ((_feature + 1) * _channels); channel < _channels; channel++)
        {
            _wanted[channel] = patterns.Values[at + channel];
        }

        _neighbours!.Predict(_wanted, _example);
        AddExample(PatternWeight);
        return index + 1 == count;
    }

    private void AddExample(double weight)
    {
        _example[_channels] = Block.Deviation;
        for (int channel = 0; channel < _channels; channel++)
        {
            _example[_channels + 1 + channel] = _wanted[channel] - _example[channel];
            _map.Rows[channel][channel] += weight * Ridge * Block.Deviation * Block.Deviation;
        }

        _map.Add(_example, weight);
    }

    /// <summary>Takes one row of the layer or, where the layer sees two hops, half of one.</summary>
    private bool Fold(int part)
    {
        short[] from = _old.Weights;
        int start = (part * _regressor.InputCount) + (_feature * _channels), channels = _channels;
        for (int source = 0; source <= channels; source++)
        {
            double[] shares = _map.Rows[source];
            double sum = 0;
            for (int channel = 0; channel < channels; channel++)
            {
                sum += from[start + channel] * shares[channels + 1 + channel];
            }

            if (source == channels)
            {
                _biases[start / _old.Columns] += sum * Block.Deviation;
            }
            else
            {
                int weight = Numbers.Round((from[start + source] + sum) / (1 << _room), short.MaxValue);
                _overflowed |= weight == short.MaxValue || weight == -short.MaxValue;
                _weights[start + source] = (short)weight;
            }
        }

        return (part + 1) * _regressor.InputCount == from.Length;
    }

    /// <summary>The new patterns are what the map turns into the old ones, so adapting again and again does not blur them.</summary>
    private bool Invert()
    {
        int count = _model.Patterns!.Motions.Length, width = _patternValues.Length / count, first = (_feature + 1) * _channels;
        bool starting = _inverse == null;
        _inverse ??= new Equations(_channels, count);
        if (!starting && !_inverse.Step())
        {
            return false;
        }

        for (int channel = 0; channel < _channels; channel++)
        {
            double[] row = _inverse.Rows[channel];
            for (int source = 0; starting && source < _channels; source++)
            {
                row[source] = _map.Rows[source][_channels + 1 + channel] + (source == channel ? 1 : 0);
            }

            double offset = Block.Deviation * _map.Rows[_channels][_channels + 1 + channel];
            for (int side = _channels, at = first + channel; side < row.Length; side++, at += width)
            {
                if (starting)
                {
                    row[side] = _patternValues[at] - offset;
                }
                else
                {
                    _patternValues[at] = (short)Numbers.Round(row[side], short.MaxValue);
                }
            }
        }

        _inverse = starting ? _inverse : null;
        return !starting;
    }

    private bool Finish()
    {
        int[] biases = new int[_biases.Length];
        for (int row = 0; row < biases.Length; row++)
        {
            biases[row] = Numbers.Round(_biases[row] / (1 << _room));
        }

        var layer = new DenseLayer(_weights, biases, _old.Shift - _room);
        if (!_overflowed && layer.IsBounded())
        {
            // A lost channel would now disturb its neighbours' inputs too, which the model never learned to bear.
            InputPlan old = _model.Inputs;
            var losses = new LossPlan(old.Losses.UsedMask, old.Losses.SpareMask, 0);
            var plan = new InputPlan(old.SettleHops, old.Features, old.ImuInputs, old.Scaling, WithoutHumShare(old.Limits), losses);
            var patterns = new Patterns(_model.Patterns!.Motions, _model.Patterns.Efforts, _patternValues);
            Result = _model.With(inputs: plan, regressor: _regressor.WithFirstLayer(layer), patterns: patterns);
        }

        return true;
    }
}
