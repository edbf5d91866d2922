using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control.Native;

/// <summary>Hands the features and the layers to the accelerator.</summary>
internal sealed class NativeKernel(IAccelerator accelerator) : IFeatureKernel, ILayerKernel
{
    public void Update(int[] plan, long[] values, long[] state, InputScaling scaling, int[] inputs) =>
        accelerator.UpdateFeatures(plan, values, state, scaling.Centres, scaling.Gains, inputs);

    public void Run(DenseLayer layer, int[] inputs, int[] outputs, bool tanh, int low, int high) =>
        accelerator.Layer(layer.Weights, layer.Biases, inputs, outputs, layer.Shift, tanh, low, high);
}
