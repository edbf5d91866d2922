namespace EmgForce.Training.Networks;

/// <summary>
/// A dilated convolution over time. Column <c>time × sequences + sequence</c> holds one instant of one sequence. Nothing is
/// padded, so the output lacks the first (taps - 1) × dilation instants, and ends at the same instant as the input.
/// </summary>
internal sealed class CausalConvolution(int inputs, int outputs, int taps, int dilation, int sequences, Random random) : ILayer
{
    private Matrix? _gathered, _inputGradient;

    /// <summary>Its inputs are those of each tap in turn, oldest first.</summary>
    public Dense Kernel { get; } = new(taps * inputs, outputs, random);

    public IEnumerable<Parameter> Parameters => Kernel.Parameters;

    private int TapColumns => dilation * sequences;

    public Matrix Forward(Matrix input)
    {
        Matrix gathered = Matrix.Sized(ref _gathered, taps * inputs, input.Columns - ((taps - 1) * TapColumns));
        for (int row = 0; row < gathered.Rows; row++)
        {
            Tapped(input, row).CopyTo(gathered.Row(row));
        }

        return Kernel.Forward(gathered);
    }

    public Matrix? Backward(Matrix gradient, bool toInput)
    {
        if (Kernel.Backward(gradient, toInput) is not Matrix byTap)
        {
            return null;
        }

        Matrix result = Matrix.Sized(ref _inputGradient, inputs, gradient.Columns + ((taps - 1) * TapColumns));
        Array.Clear(result.Values);
        for (int row = 0; row < byTap.Rows; row++)
        {
            Span<float> sums = Tapped(result, row);
            TensorPrimitives.Add(sums, byTap.Row(row), sums);
        }

        return result;
    }

    private Span<float> Tapped(Matrix input, int gatheredRow) =>
        input.Row(gatheredRow % inputs).Slice(gatheredRow / inputs * TapColumns, _gathered!.Columns);
}
