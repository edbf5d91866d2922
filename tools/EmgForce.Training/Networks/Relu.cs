using System.Numerics;

namespace EmgForce.Training.Networks;

/// <param name="ceiling">Where it saturates, for a network that is to run in integers.</param>
internal sealed class Relu(float ceiling = float.MaxValue) : ILayer
{
    private Matrix? _output, _inputGradient;

    public Matrix Forward(Matrix input)
    {
        Matrix result = Matrix.Sized(ref _output, input.Rows, input.Columns);
        TensorPrimitives.Clamp<float>(input.Values, 0f, ceiling, result.Values);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix? Backward(Matrix gradient, bool toInput)
    {
        Matrix result = Matrix.Sized(ref _inputGradient, gradient.Rows, gradient.Columns);
        var top = new Vector<float>(ceiling);
        for (int at = 0; at < result.Values.Length; at += Vector<float>.Count)
        {
            var output = new Vector<float>(_output!.Values, at);
            Vector<int> sloped = Vector.GreaterThan(output, Vector<float>.Zero) & Vector.LessThan(output, top);
            (new Vector<float>(gradient.Values, at) & Vector.AsVectorSingle(sloped)).CopyTo(result.Values, at);
        }

        return result;
    }
}
