using EmgForce.Binary;

namespace EmgForce.Models;

internal enum RegressorKind
{
    Network = 1,
    Trees = 2,
    Tcn = 3,
}

/// <summary>The fitted numbers that map inputs to one estimate per DoF.</summary>
internal abstract class Regressor
{
    public abstract int InputCount { get; }

    public abstract int OutputCount { get; }

    internal abstract RegressorKind Kind { get; }

    /// <summary>Allocates the working state that computes <paramref name="estimates"/> from <paramref name="inputs"/>.</summary>
    public abstract IRegression Bind(int[] inputs, int[] estimates);

    /// <summary>The same, for a kernel that does whole layers. A regressor that has none runs as it does without.</summary>
    public virtual IRegression BindWhole(int[] inputs, int[] estimates, ILayerKernel kernel) => Bind(inputs, estimates);

    /// <summary>A copy that finds each input at the index which <paramref name="places"/> gives for it.</summary>
    public abstract Regressor Reordered(int[] places);

    internal abstract void Write(ByteWriter writer);
}

/// <summary>A regressor made of dense layers, which a recalibration can refit.</summary>
internal abstract class LayeredRegressor(DenseLayer[] layers) : Regressor
{
    public readonly DenseLayer[] Layers = layers;

    public override int OutputCount => Layers[Layers.Length - 1].Rows;

    public Regressor WithLayer(int index, DenseLayer layer)
    {
        var changed = new DenseLayer[Layers.Length];
        System.Array.Copy(Layers, changed, changed.Length);
        changed[index] = layer;
        return WithLayers(changed);
    }

    public override Regressor Reordered(int[] places)
    {
        DenseLayer first = Layers[0];
        short[] from = first.Weights, weights = new short[from.Length];
        for (int input = 0, count = places.Length; input < count; input++)
        {
            for (int at = input, by = places[input] - input; at < from.Length; at += count)
            {
                weights[at + by] = from[at];
            }
        }

        return WithLayer(0, new DenseLayer(weights, first.Biases, first.Shift));
    }

    public abstract Regressor WithLayers(DenseLayer[] changed);
}

/// <summary>A regressor at work.</summary>
internal interface IRegression
{
    /// <summary>Does one bounded piece. Returns true when the estimates are new; the next call starts over.</summary>
    bool Step();
}
