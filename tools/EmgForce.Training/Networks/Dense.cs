namespace EmgForce.Training.Networks;

internal sealed class Dense : ILayer
{
    private Matrix? _input, _output, _inputGradient, _ones;

    /// <param name="inputs">Rows in.</param>
    /// <param name="outputs">Rows out.</param>
    /// <param name="random">Draws the first weights; without it they are zero.</param>
    public Dense(int inputs, int outputs, Random? random)
    {
        Weights = new Parameter(new Matrix(outputs, inputs), Decays: true);
        Biases = new Parameter(new Matrix(outputs, 1), Decays: false);
        foreach (ref float weight in Weights.Value.Values.AsSpan())
        {
            weight = random is null ? 0 : ((2 * random.NextSingle()) - 1) / MathF.Sqrt(inputs);
        }
    }

    public Parameter Weights { get; }

    public Parameter Biases { get; }

    public IEnumerable<Parameter> Parameters => [Weights, Biases];

    public Matrix Forward(Matrix input)
    {
        _input = input;
        Matrix result = Matrix.Sized(ref _output, Weights.Value.Rows, input.Columns);
        for (int row = 0; row < result.Rows; row++)
        {
            result.Row(row).Fill(Biases.Value.Values[row]);
        }

        result.AddProduct(Weights.Value, input);
        return result;
    }

    public Matrix? Backward(Matrix gradient, bool toInput)
    {
        Weights.Gradient.AddOuterProducts(gradient, _input!);
        Array.Fill(Matrix.Sized(ref _ones, 1, gradient.Columns).Values, 1);
        Biases.Gradient.AddOuterProducts(gradient, _ones!);
        if (!toInput)
        {
            return null;
        }

        Matrix result = Matrix.Sized(ref _inputGradient, _input!.Rows, _input.Columns);
        Array.Clear(result.Values);
        result.AddProduct(Weights.Value, gradient, transposed: true);
        return result;
    }
}
