using EmgForce.Binary;
using EmgForce.Dsp;

namespace EmgForce.Models;

/// <summary>
/// A temporal convolutional network: causal convolutions over the hops, with a saturating ReLU between them. A residual
/// block needs no form of its own, since its shortcut is an identity added to the weights of the present hop.
/// </summary>
/// <param name="layers">The last gives the estimates.</param>
/// <param name="dilations">Per layer: it takes its inputs of this many hops ago and then the present ones; 0 for just those.</param>
internal sealed class Tcn(DenseLayer[] layers, int[] dilations) : LayeredRegressor(layers)
{
    private const int MaxLayers = 8;

    public readonly int[] Dilations = dilations;

    public override int InputCount => Layers[0].Columns / Taps(Dilations[0]);

    internal override RegressorKind Kind => RegressorKind.Tcn;

    /// <summary>
    /// How many past hops it may depend on. The inputs are sound from half-way through settling, so whatever preceded a
    /// start or a gap has left a memory this short by the first decision.
    /// </summary>
    public static int LongestMemory(InputPlan plan) => (plan.SettleHops / 2) - 1;

    public override IRegression Bind(int[] inputs, int[] estimates) => new TcnPass(this, inputs, estimates);

    public override IRegression BindWhole(int[] inputs, int[] estimates, ILayerKernel kernel) =>
        new WholePass(Layers, Dilations, tanh: false, inputs, estimates, kernel);

    internal static Tcn Read(ByteReader reader, InputPlan plan)
    {
        int count = reader.ReadByte();
        BadDataException.Require(count is >= 1 and <= MaxLayers, "its number of layers is out of range");
        var layers = new DenseLayer[count];
        int[] dilations = new int[count];
        for (int index = 0, width = plan.Count, memory = 0; index < count; index++)
        {
            dilations[index] = reader.ReadByte();
            memory += dilations[index];
            BadDataException.Require(memory <= LongestMemory(plan), "its memory outlasts its settling time");
            layers[index] = DenseLayer.Read(reader, width * Taps(dilations[index]));
            width = layers[index].Rows;
        }

        return new Tcn(layers, dilations);
    }

    internal override void Write(ByteWriter writer)
    {
        writer.WriteByte(Layers.Length);
        for (int index = 0; index < Layers.Length; index++)
        {
            writer.WriteByte(Dilations[index]);
            Layers[index].Write(writer);
        }
    }

    public override Regressor WithLayers(DenseLayer[] changed) => new Tcn(changed, Dilations);

    private static int Taps(int dilation) => dilation == 0 ? 1 : 2;
}
