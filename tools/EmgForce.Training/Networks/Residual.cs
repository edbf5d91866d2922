namespace EmgForce.Training.Networks;

/// <summary>Adds a layer's input to its output. Where the output is shorter, as a convolution's is, their ends line up.</summary>
internal sealed class Residual(ILayer inner) : ILayer
{
    private Matrix? _output, _inputGradient;

    public IEnumerable<Parameter> Parameters => inner.Parameters;

    public Matrix Forward(Matrix input)
    {
        Matrix change = inner.Forward(input), result = Matrix.Sized(ref _output, change.Rows, change.Columns);
        for (int row = 0; row < result.Rows; row++)
        {
            TensorPrimitives.Add(input.Row(row)[^result.Columns..], change.Row(row), result.Row(row));
        }

        return result;
    }

    public Matrix? Backward(Matrix gradient, bool toInput)
    {
        Matrix? through = inner.Backward(gradient, toInput);
        if (!toInput)
        {
            return null;
        }

        Matrix result = Matrix.Sized(ref _inputGradient, through!.Rows, through.Columns);
        through.Values.CopyTo(result.Values, 0);
        for (int row = 0; row < result.Rows; row++)
        {
            Span<float> sums = result.Row(row)[^gradient.Columns..];
            TensorPrimitives.Add(sums, gradient.Row(row), sums);
        }

        return result;
    }
}
