namespace EmgForce.Models;

/// <summary>A <see cref="Network"/> or a <see cref="Tcn"/> at work on an <see cref="ILayerKernel"/>, all in one step.</summary>
internal sealed class WholePass : IRegression
{
    private readonly DenseLayer[] _layers;
    private readonly LayerInputs[] _inputs;
    private readonly int[] _estimates;
    private readonly ILayerKernel _kernel;
    private readonly bool _tanh;

    /// <summary>Between the layers comes tanh, or else the saturating ReLU.</summary>
    public WholePass(DenseLayer[] layers, int[] dilations, bool tanh, int[] inputs, int[] estimates, ILayerKernel kernel)
    {
        _layers = layers;
        _estimates = estimates;
        _kernel = kernel;
        _tanh = tanh;
        _inputs = new LayerInputs[layers.Length];
        for (int index = 0; index < layers.Length; index++)
        {
            _inputs[index] = new LayerInputs(layers[index], dilations[index], index == 0 ? inputs : new int[layers[index - 1].Rows]);
        }
    }

    public bool Step()
    {
        LayerInputs[] all = _inputs;
        for (int index = 0; ; index++)
        {
            LayerInputs inputs = all[index];
            if (inputs.Ring.Length != 0)
            {
                inputs.Gather();
            }

            if (index + 1 == all.Length)
            {
                _kernel.Run(_layers[index], inputs.Taps, _estimates, tanh: false, -Effort.Limit, Effort.Limit);
                return true;
            }

            _kernel.Run(_layers[index], inputs.Taps, all[index + 1].Present, _tanh, 0, DenseLayer.InputLimit);
        }
    }
}
