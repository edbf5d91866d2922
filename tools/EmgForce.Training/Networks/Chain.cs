namespace EmgForce.Training.Networks;

/// <summary>Layers, one after the other.</summary>
internal sealed class Chain(params ILayer[] layers) : ILayer
{
    public IReadOnlyList<ILayer> Layers => layers;

    public IEnumerable<Parameter> Parameters => layers.SelectMany(layer => layer.Parameters);

    public Matrix Forward(Matrix input)
    {
        foreach (ILayer layer in layers)
        {
            input = layer.Forward(input);
        }

        return input;
    }

    public Matrix? Backward(Matrix gradient, bool toInput)
    {
        for (int index = layers.Length - 1; index > 0; index--)
        {
            gradient = layers[index].Backward(gradient, toInput: true)!;
        }

        return layers[0].Backward(gradient, toInput);
    }
}
