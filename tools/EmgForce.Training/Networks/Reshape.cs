namespace EmgForce.Training.Networks;

/// <summary>The same values in another number of rows: from a column per example to images or sequences, and back.</summary>
internal sealed class Reshape(int rows) : ILayer
{
    private Matrix? _output, _inputGradient;
    private int _inputRows;

    public Matrix Forward(Matrix input)
    {
        _inputRows = input.Rows;
        return Copy(input, rows, ref _output);
    }

    public Matrix? Backward(Matrix gradient, bool toInput) => Copy(gradient, _inputRows, ref _inputGradient);

    private static Matrix Copy(Matrix source, int rows, ref Matrix? buffer)
    {
        Matrix result = Matrix.Sized(ref buffer, rows, source.Values.Length / rows);
        source.Values.CopyTo(result.Values, 0);
        return result;
    }
}
