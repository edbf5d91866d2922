namespace EmgForce.Training.Networks;

internal sealed class Tanh : ILayer
{
    private Matrix? _output, _inputGradient;

    public static void Apply(ReadOnlySpan<float> input, Span<float> result)
    {
        // The library's tanh overflows to NaN for large arguments.
        TensorPrimitives.Clamp(input, -10f, 10f, result);
        TensorPrimitives.Tanh(result, result);
    }

    public Matrix Forward(Matrix input)
    {
        Matrix result = Matrix.Sized(ref _output, input.Rows, input.Columns);
        Apply(input.Values, result.Values);
        return result;
    }

    public Matrix? Backward(Matrix gradient, bool toInput)
    {
        Matrix result = Matrix.Sized(ref _inputGradient, gradient.Rows, gradient.Columns);
        TensorPrimitives.Multiply(_output!.Values, _output.Values, result.Values);
        TensorPrimitives.Multiply(result.Values, gradient.Values, result.Values);
        TensorPrimitives.Subtract(gradient.Values, result.Values, result.Values);
        return result;
    }
}
