using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>
/// Gradient descent on one layer, in batches. Every product, the gradient's too, is a kernel's work. A convolution's past is
/// taken to equal its present, so both taps change alike.
/// </summary>
/// <remarks>Inputs and errors are within 2^11, so a batch of 32 sums to 2^27, and a gradient is within 2^19.</remarks>
internal sealed class LayerDescent
{
    private const int GradientShift = 8, ScaleBits = 16;

    /// <summary>To the gradient, a bias is the weight of an input that stays at this.</summary>
    private const int BiasInput = Block.Deviation;

    private readonly LayerCopy _copy;
    private readonly ILayerKernel _kernel;
    private readonly int _width;
    private readonly int _batch;

    /// <summary>A row for each input and one for the bias, and a column for each example.</summary>
    private readonly DenseLayer _seen;

    /// <summary>A row for each output, and a column for each example.</summary>
    private readonly short[] _errors;
    private readonly int[] _rowErrors;
    private readonly int[] _gradient;

    /// <summary>The mean size in the last batch alone. A longer mean would lag, and let an oscillation grow.</summary>
    private double _usualGradient;
    private long _gradientTotal;

    /// <summary>The present example's error at each output, before the activation.</summary>
    public readonly int[] Errors;

    /// <param name="copy">A finished one.</param>
    /// <param name="width">How many inputs the layer has for each tap.</param>
    /// <param name="batch">How many examples make one.</param>
    /// <param name="kernel">For the products.</param>
    public LayerDescent(LayerCopy copy, int width, int batch, ILayerKernel kernel)
    {
        _copy = copy;
        _width = width;
        _batch = batch;
        _kernel = kernel;
        _seen = new DenseLayer(new short[(width + 1) * batch], new int[width + 1], GradientShift);
        for (int at = width * batch; at < _seen.Weights.Length; at++)
        {
            _seen.Weights[at] = BiasInput;
        }

        Errors = new int[copy.Layer.Rows];
        _errors = new short[Errors.Length * batch];
        _rowErrors = new int[batch];
        _gradient = new int[width + 1];
    }

    /// <summary>The layer that takes errors from the outputs back to the inputs, divided by 2 to the given power.</summary>
    public DenseLayer Transposed(int halvings)
    {
        DenseLayer layer = _copy.Layer;
        short[] from = layer.Weights, weights = new short[_width * layer.Rows];
        for (int at = 0, width = _width, rows = layer.Rows, columns = layer.Columns; at < from.Length; at++)
        {
            int to = (at % width * rows) + (at / columns);
            weights[to] = (short)(weights[to] + from[at]);
        }

        int[] halves = new int[_width];
        for (int input = 0; input < _width; input++)
        {
            halves[input] = (1 << (layer.Shift + halvings)) >> 1;
        }

        return new DenseLayer(weights, halves, layer.Shift + halvings);
    }

    /// <summary>Keeps the inputs and the <see cref="Errors"/> of one of the batch's examples.</summary>
    public void Keep(int example, int[] inputs)
    {
        SetColumn(_seen.Weights, example, inputs);
        SetColumn(_errors, example, Errors);
    }

    /// <summary>
    /// Moves a row against the batch's gradient, so that a weight typically changes by <paramref name="rate"/> times the mean
    /// weight. Call it for each row in turn. The first batch only shows how large gradients are.
    /// </summary>
    public void Descend(int row, double rate)
    {
        DenseLayer layer = _copy.Layer;
        for (int example = 0, at = row * _batch; example < _batch; example++)
        {
            _rowErrors[example] = _errors[at + example];
        }

        _kernel.Run(_seen, _rowErrors, _gradient, tanh: false, -int.MaxValue, int.MaxValue);
        long scale = _usualGradient == 0 ? 0 : Numbers.Round(rate * _copy.MeanWeight / _usualGradient * (1 << ScaleBits));
        for (int first = row * layer.Columns, end = first + layer.Columns; first < end; first += _width)
        {
            Move(layer.Weights, first, scale);
        }

        double biasChange = (double)(_gradient[_width] * scale) * BiasInput / (1 << ScaleBits);
        layer.Biases[row] = Numbers.Round(layer.Biases[row] - biasChange, LayerCopy.MostBias);
        if (row + 1 == layer.Rows)
        {
            _usualGradient = 1 + ((double)_gradientTotal / layer.Weights.Length);
            _gradientTotal = 0;
        }
    }

    private void Move(short[] weights, int first, long scale)
    {
        int[] gradient = _gradient;
        long most = _copy.MostWeight, least = -most, total = 0;
        int input = _width;
        do
        {
            input--;
            long slope = gradient[input], weight = weights[first + input] - (((slope * scale) + (1 << (ScaleBits - 1))) >> ScaleBits);
            weights[first + input] = (short)(weight > most ? most : weight < least ? least : weight);
            total += slope < 0 ? -slope : slope;
        }
        while (input != 0);

        _gradientTotal += total;
    }

    private void SetColumn(short[] matrix, int column, int[] values)
    {
        int row = values.Length, batch = _batch;
        do
        {
            row--;
            matrix[(row * batch) + column] = (short)values[row];
        }
        while (row != 0);
    }
}
