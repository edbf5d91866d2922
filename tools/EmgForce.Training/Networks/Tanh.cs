using System.Numerics.Tensors;

namespace EmgForce.Training.Networks;

internal sealed class Tanh : ILayer
{
    private Matrix? output, inputGradient;

    public Matrix Forward(Matrix input)
    {
        Matrix result = Matrix.Sized(ref output, input.Rows, input.Columns);

        // The library's tanh overflows to NaN for large arguments.
        TensorPrimitives.Clamp<float>(input.Values, -10f, 10f, result.Values);
        TensorPrimitives.Tanh(result.Values, result.Values);
        return result;
    }

    public Matrix? Backward(Matrix gradient, bool toInput)
    {
        Matrix result = Matrix.Sized(ref inputGradient, gradient.Rows, gradient.Columns);
        TensorPrimitives.Multiply(output!.Values, output.Values, result.Values);
        TensorPrimitives.Multiply(result.Values, gradient.Values, result.Values);
        TensorPrimitives.Subtract(gradient.Values, result.Values, result.Values);
        return result;
    }
}
