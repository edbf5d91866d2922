using System;

namespace EmgForce.Models;

/// <summary>What a <see cref="Tcn"/> settles on when its inputs stay as they are: one pass, with the past equal to the present.</summary>
internal sealed class SteadyPass : IRegression
{
    private readonly DenseLayer[] _layers;
    private readonly MatrixProduct[] _products;

    /// <summary>Each layer's inputs, and last the estimates.</summary>
    private readonly int[][] _values;
    private readonly int[] _taps = new int[DenseLayer.MaxColumns];
    private int _layer;
    private int _row;

    public SteadyPass(DenseLayer[] layers, int[] inputs, int[] estimates)
    {
        _layers = layers;
        _products = new MatrixProduct[layers.Length];
        _values = new int[layers.Length + 1][];
        _values[0] = inputs;
        for (int index = 0; index < layers.Length; index++)
        {
            _products[index] = new MatrixProduct(layers[index]);
            _values[index + 1] = index + 1 == layers.Length ? estimates : new int[layers[index].Rows];
        }
    }

    public bool Step()
    {
        DenseLayer layer = _layers[_layer];
        int[] present = _values[_layer], sums = _values[_layer + 1];
        for (int at = 0; _row == 0 && at < layer.Columns; at += present.Length)
        {
            Array.Copy(present, 0, _taps, at, present.Length);
        }

        _row = _products[_layer].Multiply(_taps, sums, _row);
        if (_row < layer.Rows)
        {
            return false;
        }

        _row = 0;
        _layer++;
        if (_layer < _layers.Length)
        {
            Activation.Relu(sums, 0, sums.Length, layer.Shift);
            return false;
        }

        Activation.Estimate(sums, layer.Shift);
        _layer = 0;
        return true;
    }
}
