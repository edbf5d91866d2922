namespace EmgForce.Training.Networks;

/// <summary>A 2-D convolution with square filters. Zeros pad the edges, so the images keep their size.</summary>
internal sealed class ImageConvolution(int inputs, int outputs, int side, ImageSize size, Random random) : ILayer
{
    private readonly Dense _kernel = new(side * side * inputs, outputs, random);
    private readonly (int Tap, int From, int To, int Length)[] _runs = [.. Runs(side, size)];
    private Matrix? _gathered, _inputGradient;

    public IEnumerable<Parameter> Parameters => _kernel.Parameters;

    public Matrix Forward(Matrix input)
    {
        // The padding is never written, so it stays zero.
        Matrix gathered = Matrix.Sized(ref _gathered, side * side * inputs, input.Columns);
        for (int map = 0; map < inputs; map++)
        {
            foreach ((int tap, int from, int to, int length) in _runs)
            {
                input.Row(map).Slice(from, length).CopyTo(gathered.Row((tap * inputs) + map)[to..]);
            }
        }

        return _kernel.Forward(gathered);
    }

    public Matrix? Backward(Matrix gradient, bool toInput)
    {
        if (_kernel.Backward(gradient, toInput) is not Matrix byTap)
        {
            return null;
        }

        Matrix result = Matrix.Sized(ref _inputGradient, inputs, gradient.Columns);
        Array.Clear(result.Values);
        for (int map = 0; map < inputs; map++)
        {
            foreach ((int tap, int from, int to, int length) in _runs)
            {
                Span<float> sums = result.Row(map).Slice(from, length);
                TensorPrimitives.Add(sums, byTap.Row((tap * inputs) + map).Slice(to, length), sums);
            }
        }

        return result;
    }

    /// <summary>For each tap, the stretches of input columns that it reads, and the output columns that they feed.</summary>
    private static IEnumerable<(int Tap, int From, int To, int Length)> Runs(int side, ImageSize size)
    {
        for (int tap = 0; tap < side * side; tap++)
        {
            int down = (tap / side) - (side / 2), right = (tap % side) - (side / 2);
            int x = Math.Max(0, -right), pixels = size.Width - Math.Abs(right);
            for (int y = Math.Max(0, -down); pixels > 0 && y < size.Height - Math.Max(0, down); y++)
            {
                yield return (tap, size.Column(y + down, x + right), size.Column(y, x), pixels * Matrix.ColumnBlock);
            }
        }
    }
}
