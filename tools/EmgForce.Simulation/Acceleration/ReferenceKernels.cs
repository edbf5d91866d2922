using System.Runtime.CompilerServices;
using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Simulation.Acceleration;

/// <summary>The accelerator's features and layers, done by the managed code that they must equal.</summary>
internal sealed class ReferenceKernels
{
    private readonly ConditionalWeakTable<int[], FeatureTrack[]> _tracks = [];
    private readonly ConditionalWeakTable<short[], MatrixProduct> _products = [];

    public void UpdateFeatures(int[] plan, long[] values, long[] state, int[] centres, int[] gains, int[] inputs)
    {
        var sums = new HopSums(plan[0]);
        values.CopyTo(sums.Values, 0);
        FeatureTrack[] tracks = _tracks.GetValue(plan, _ => Tracks(plan, new InputScaling(centres, gains, plan[1])));
        for (int index = 0; index < tracks.Length; index++)
        {
            int stateAt = plan[FeatureBank.HeadFields + (FeatureBank.FeatureFields * (index + 1)) - 1];
            tracks[index].Load(state, stateAt);
            tracks[index].Update(sums, inputs);
            tracks[index].Store(state, stateAt);
        }
    }

    public void Layer(short[] weights, int[] biases, int[] inputs, int[] outputs, int shift, bool tanh, int low, int high)
    {
        if (weights.Length != inputs.Length * outputs.Length || biases.Length != outputs.Length)
        {
            throw new ArgumentException("A layer's arrays do not agree in length.");
        }

        MatrixProduct product = _products.GetValue(weights, _ => new MatrixProduct(new DenseLayer(weights, biases, shift)));
        for (int row = 0; row < outputs.Length;)
        {
            row = product.Multiply(inputs, outputs, row);
        }

        if (tanh)
        {
            Activation.Tanh(outputs, 0, outputs.Length, shift);
            return;
        }

        foreach (ref int output in outputs.AsSpan())
        {
            output = Math.Clamp(output >> shift, low, high);
        }
    }

    private static FeatureTrack[] Tracks(int[] plan, InputScaling scaling) =>
    [
        .. plan.Skip(FeatureBank.HeadFields).Chunk(FeatureBank.FeatureFields).Select((fields, index) => new FeatureTrack(
            new Feature(
                (SumKind)fields[0], (TimeScale)fields[1], fields[2], (Transform)fields[3],
                new FilterSection(SectionKind.LowPass, fields[4], fields[5])),
            plan[0], scaling, index * plan[0])),
    ];
}
