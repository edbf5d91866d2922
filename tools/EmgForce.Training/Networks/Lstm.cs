using System.Numerics;

namespace EmgForce.Training.Networks;

/// <summary>
/// Reads sequences laid out as for <see cref="CausalConvolution"/>, <see cref="Matrix.ColumnBlock"/> at a time, and returns
/// the hidden state after the last instant.
/// </summary>
internal sealed class Lstm : ILayer
{
    private const int Batch = Matrix.ColumnBlock;

    private readonly int _inputs, _units;

    /// <summary>Rows: the input, forget and output gates, then the candidate. Columns: hidden state, inputs, bias.</summary>
    private readonly Parameter _weights;
    private readonly List<Instant> _instants = [];
    private readonly Matrix _hidden, _gateGradient, _feedGradient;
    private readonly float[] _noCell, _cellGradient;
    private Matrix? _inputGradient;
    private int _length;

    public Lstm(int inputs, int units, Random random)
    {
        (_inputs, _units) = (inputs, units);
        _weights = new Dense(units + inputs + 1, 4 * units, random).Weights;
        for (int row = units; row < 2 * units; row++)
        {
            // Remembering from the start lets gradients reach the early instants.
            _weights.Value[row, units + inputs] = 1;
        }

        _hidden = new Matrix(units, Batch);
        _gateGradient = new Matrix(4 * units, Batch);
        _feedGradient = new Matrix(units + inputs + 1, Batch);
        _noCell = new float[units * Batch];
        _cellGradient = new float[units * Batch];
    }

    public IEnumerable<Parameter> Parameters => [_weights];

    public Matrix Forward(Matrix input)
    {
        _length = input.Columns / Batch;
        while (_instants.Count < _length)
        {
            _instants.Add(new(new(_feedGradient.Rows, Batch), new(4 * _units, Batch), [.. _noCell], [.. _noCell]));
        }

        Array.Clear(_hidden.Values);
        for (int time = 0, size = _units * Batch; time < _length; time++)
        {
            (Matrix feed, Matrix gates, float[] cell, float[] squashed) = _instants[time];
            _hidden.Values.CopyTo(feed.Values, 0);
            for (int row = 0; row < _inputs; row++)
            {
                input.Row(row).Slice(time * Batch, Batch).CopyTo(feed.Row(_units + row));
            }

            feed.Row(_units + _inputs).Fill(1);
            Array.Clear(gates.Values);
            gates.AddProduct(_weights.Value, feed);
            Span<float> sigmoids = gates.Values.AsSpan(0, 3 * size), candidate = gates.Values.AsSpan(3 * size);
            TensorPrimitives.Clamp<float>(sigmoids, -20f, 20f, sigmoids);
            TensorPrimitives.Sigmoid(sigmoids, sigmoids);
            Tanh.Apply(candidate, candidate);
            TensorPrimitives.Multiply(sigmoids.Slice(size, size), CellBefore(time), cell);
            TensorPrimitives.MultiplyAdd(sigmoids[..size], candidate, cell, cell);
            Tanh.Apply(cell, squashed);
            TensorPrimitives.Multiply(sigmoids[(2 * size)..], squashed, _hidden.Values);
        }

        return _hidden;
    }

    public Matrix? Backward(Matrix gradient, bool toInput)
    {
        Matrix result = Matrix.Sized(ref _inputGradient, _inputs, _length * Batch);
        gradient.Values.CopyTo(_feedGradient.Values, 0);
        Array.Clear(_cellGradient);
        for (int time = _length - 1; time >= 0; time--)
        {
            BackThroughGates(_instants[time], CellBefore(time));
            _weights.Gradient.AddOuterProducts(_gateGradient, _instants[time].Feed);
            Array.Clear(_feedGradient.Values);
            _feedGradient.AddProduct(_weights.Value, _gateGradient, transposed: true);
            for (int row = 0; row < _inputs; row++)
            {
                _feedGradient.Row(_units + row).CopyTo(result.Row(row)[(time * Batch)..]);
            }
        }

        return result;
    }

    private float[] CellBefore(int time) => time == 0 ? _noCell : _instants[time - 1].Cell;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackThroughGates(Instant instant, float[] cellBefore)
    {
        float[] gates = instant.Gates.Values, slopes = _gateGradient.Values;
        Vector<float> one = Vector<float>.One;
        for (int at = 0, size = _units * Batch; at < size; at += Vector<float>.Count)
        {
            Vector<float> admit = new(gates, at), keep = new(gates, at + size), show = new(gates, at + (2 * size));
            Vector<float> candidate = new(gates, at + (3 * size)), squashed = new(instant.Squashed, at);
            var ofHidden = new Vector<float>(_feedGradient.Values, at);
            Vector<float> ofCell = new Vector<float>(_cellGradient, at) + (ofHidden * show * (one - (squashed * squashed)));
            (ofCell * candidate * admit * (one - admit)).CopyTo(slopes, at);
            (ofCell * new Vector<float>(cellBefore, at) * keep * (one - keep)).CopyTo(slopes, at + size);
            (ofHidden * squashed * show * (one - show)).CopyTo(slopes, at + (2 * size));
            (ofCell * admit * (one - (candidate * candidate))).CopyTo(slopes, at + (3 * size));
            (ofCell * keep).CopyTo(_cellGradient, at);
        }
    }

    private sealed record Instant(Matrix Feed, Matrix Gates, float[] Cell, float[] Squashed);
}
