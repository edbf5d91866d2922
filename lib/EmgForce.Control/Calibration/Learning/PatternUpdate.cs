using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>Moves the patterns of each motion that the blocks show toward how it looks now, so that they stay true of a refit.</summary>
internal sealed class PatternUpdate : IJob
{
    /// <summary>How many blocks the old patterns count for.</summary>
    private const int OldBlocks = 1;

    private readonly Model _model;
    private readonly Patterns _old;
    private readonly BlockList _blocks;
    private readonly Expectation _expected;
    private readonly short[] _values;
    private readonly int[] _inputs;
    private readonly int[] _changes;
    private int _motion;
    private int _next;
    private int _count;

    public PatternUpdate(Model model, BlockList blocks)
    {
        _model = model;
        _old = model.Patterns!;
        _blocks = blocks;
        _expected = new Expectation(model);
        _values = new short[_old.Values.Length];
        System.Array.Copy(_old.Values, _values, _values.Length);
        _inputs = new int[model.Inputs.Count];
        _changes = new int[Patterns.Width(model.Inputs)];
    }

    public Model Result => _model.With(patterns: new Patterns(_old.Motions, _old.Efforts, _values));

    public bool Step()
    {
        if (_next < _blocks.Length)
        {
            Add(_blocks[_next++]);
            return false;
        }

        for (int pattern = 0; pattern < _old.Motions.Length; pattern++)
        {
            for (int at = 0, first = pattern * _changes.Length; _old.Motions[pattern] == _motion && at < _changes.Length; at++)
            {
                _values[first + at] = (short)Numbers.Round(_values[first + at] + (_changes[at] / (_count + OldBlocks)), short.MaxValue);
            }
        }

        System.Array.Clear(_changes, 0, _changes.Length);
        _next = _count = 0;
        _motion++;
        return _motion > 2 * _model.Shaping.Length;
    }

    private void Add(Block block)
    {
        if (block.Motion != _motion || !_expected.Find(block))
        {
            return;
        }

        block.Fill(_model.Inputs, _inputs);
        for (int at = 0, channels = _model.Signal.Channels; at < _changes.Length; at++)
        {
            _changes[at] += (at < channels ? block.Level(at) : _inputs[at - channels]) - (int)_expected.Value(at);
        }

        _count++;
    }
}
