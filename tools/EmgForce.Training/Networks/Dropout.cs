namespace EmgForce.Training.Networks;

/// <summary>Zeroes a share of its inputs at random and scales up the rest. With a share of 0 it changes nothing.</summary>
internal sealed class Dropout(float share, Random random) : ILayer
{
    private Matrix? _mask, _output, _inputGradient;
    private byte[] _draws = [];

    public Matrix Forward(Matrix input)
    {
        float[] mask = Matrix.Sized(ref _mask, input.Rows, input.Columns).Values;
        Array.Resize(ref _draws, mask.Length);
        random.NextBytes(_draws);
        TensorPrimitives.ConvertTruncating<byte, float>(_draws, mask);
        TensorPrimitives.Subtract(mask, MathF.Round(share * 256) - 1, mask);
        TensorPrimitives.Clamp<float>(mask, 0f, 1f, mask);
        TensorPrimitives.Divide(mask, 1 - share, mask);
        return Masked(input, ref _output);
    }

    public Matrix? Backward(Matrix gradient, bool toInput) => Masked(gradient, ref _inputGradient);

    private Matrix Masked(Matrix source, ref Matrix? buffer)
    {
        Matrix result = Matrix.Sized(ref buffer, source.Rows, source.Columns);
        TensorPrimitives.Multiply(source.Values, _mask!.Values, result.Values);
        return result;
    }
}
