using System;
using EmgForce.Models;

namespace EmgForce.Control.Calibration.Learning;

/// <summary>What a regressor gives when its inputs stay as they are, a layer a step. It makes no copy of the weights.</summary>
internal sealed class SteadyPass
{
    private readonly DenseLayer[] _layers;
    private readonly ILayerKernel _kernel;
    private readonly bool _tanh;

    /// <summary>Null unless the regressor has no layers.</summary>
    private readonly IRegression? _whole;
    private int _layer;

    /// <summary>Each layer's inputs, and last the outputs.</summary>
    public readonly int[][] Values;
    public readonly int[] Inputs;
    public readonly int[] Outputs;

    /// <summary>After a pass, what the last layer multiplied.</summary>
    public int[] Taps;

    public SteadyPass(Regressor regressor, ILayerKernel kernel)
    {
        Taps = Inputs = new int[regressor.InputCount];
        Outputs = new int[regressor.OutputCount];
        _kernel = kernel;
        _tanh = regressor is Network;
        _layers = regressor is LayeredRegressor layered ? layered.Layers : new DenseLayer[0];
        _whole = _layers.Length == 0 ? regressor.Bind(Inputs, Outputs) : null;
        Values = new int[_layers.Length + 1][];
        for (int index = 0; index < Values.Length; index++)
        {
            Values[index] = index == 0 ? Inputs : index == _layers.Length ? Outputs : new int[_layers[index - 1].Rows];
        }
    }

    /// <summary>Returns true when the outputs are new; the next call starts over.</summary>
    public bool Step()
    {
        if (_whole != null)
        {
            return _whole.Step();
        }

        DenseLayer layer = _layers[_layer];
        int[] present = Values[_layer];
        Taps = present;
        if (layer.Columns > present.Length)
        {
            // A convolution's past equals its present.
            Taps = new int[layer.Columns];
            Array.Copy(present, 0, Taps, 0, present.Length);
            Array.Copy(present, 0, Taps, present.Length, present.Length);
        }

        _layer++;
        if (_layer < _layers.Length)
        {
            _kernel.Run(layer, Taps, Values[_layer], _tanh, 0, DenseLayer.InputLimit);
            return false;
        }

        _kernel.Run(layer, Taps, Outputs, tanh: false, -Effort.Limit, Effort.Limit);
        _layer = 0;
        return true;
    }
}
