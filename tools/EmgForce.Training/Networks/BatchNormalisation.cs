namespace EmgForce.Training.Networks;

/// <summary>Standardises each row: by the batch while training, and afterwards by running means, which is causal.</summary>
internal sealed class BatchNormalisation(int rows, bool training) : ILayer
{
    private const float Memory = 0.97f, VarianceFloor = 1e-5f;

    private readonly Parameter _scales = Filled(rows, 1), _shifts = Filled(rows, 0);
    private readonly Parameter _means = Filled(rows, 0) with { IsStatistic = true };
    private readonly Parameter _variances = Filled(rows, 1) with { IsStatistic = true };
    private readonly float[] _gains = new float[rows];
    private Matrix? _centred, _output, _inputGradient;

    public IEnumerable<Parameter> Parameters => [_scales, _shifts, _means, _variances];

    public Matrix Forward(Matrix input)
    {
        Matrix centred = Matrix.Sized(ref _centred, rows, input.Columns), result = Matrix.Sized(ref _output, rows, input.Columns);
        for (int row = 0; row < rows; row++)
        {
            ref float runningMean = ref _means.Value[row, 0], runningVariance = ref _variances.Value[row, 0];
            float mean = training ? TensorPrimitives.Sum(input.Row(row)) / input.Columns : runningMean;
            TensorPrimitives.Subtract(input.Row(row), mean, centred.Row(row));
            float variance = training ? TensorPrimitives.SumOfSquares(centred.Row(row)) / input.Columns : runningVariance;
            runningMean += (1 - Memory) * (mean - runningMean);
            runningVariance += (1 - Memory) * (variance - runningVariance);
            _gains[row] = 1 / MathF.Sqrt(variance + VarianceFloor);
            TensorPrimitives.Multiply(centred.Row(row), _gains[row] * _scales.Value[row, 0], result.Row(row));
            TensorPrimitives.Add(result.Row(row), _shifts.Value[row, 0], result.Row(row));
        }

        return result;
    }

    public Matrix? Backward(Matrix gradient, bool toInput)
    {
        Matrix result = Matrix.Sized(ref _inputGradient, rows, gradient.Columns);
        for (int row = 0; row < rows; row++)
        {
            Span<float> slopes = gradient.Row(row), centred = _centred!.Row(row), back = result.Row(row);
            float gain = _gains[row], ofShift = TensorPrimitives.Sum(slopes);
            float ofScale = gain * TensorPrimitives.Dot(slopes, centred);
            _shifts.Gradient[row, 0] += ofShift;
            _scales.Gradient[row, 0] += ofScale;
            TensorPrimitives.MultiplyAdd(centred, -gain * ofScale / slopes.Length, slopes, back);
            TensorPrimitives.Subtract(back, ofShift / slopes.Length, back);
            TensorPrimitives.Multiply(back, gain * _scales.Value[row, 0], back);
        }

        return result;
    }

    private static Parameter Filled(int rows, float value)
    {
        var matrix = new Matrix(rows, 1);
        Array.Fill(matrix.Values, value);
        return new Parameter(matrix, Decays: false);
    }
}
