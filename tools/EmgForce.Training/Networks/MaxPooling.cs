using System.Numerics;

namespace EmgForce.Training.Networks;

/// <summary>Keeps the largest of each 2 × 2 pixels; the first of equals wins.</summary>
internal sealed class MaxPooling(ImageSize size) : ILayer
{
    private const int Corners = 4;

    /// <summary>The input columns of each output pixel. At an odd edge, some repeat.</summary>
    private readonly int[] _sources =
    [
        .. from y in Enumerable.Range(0, size.Halved.Height)
           from x in Enumerable.Range(0, size.Halved.Width)
           from corner in Enumerable.Range(0, Corners)
           select size.Column(
               Math.Min((2 * y) + (corner / 2), size.Height - 1), Math.Min((2 * x) + (corner % 2), size.Width - 1)),
    ];

    private Matrix? _input, _output, _inputGradient;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Forward(Matrix input)
    {
        _input = input;
        Matrix result = Matrix.Sized(ref _output, input.Rows, size.Halved.Pixels * Matrix.ColumnBlock);
        for (int map = 0; map < result.Rows; map++)
        {
            for (int column = 0; column < result.Columns; column += Vector<float>.Count)
            {
                var largest = new Vector<float>(input.Values, Source(map, column, 0));
                for (int corner = 1; corner < Corners; corner++)
                {
                    largest = Vector.MaxNative(largest, new Vector<float>(input.Values, Source(map, column, corner)));
                }

                largest.CopyTo(result.Values, (map * result.Columns) + column);
            }
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix? Backward(Matrix gradient, bool toInput)
    {
        Matrix result = Matrix.Sized(ref _inputGradient, _input!.Rows, _input.Columns);
        Array.Clear(result.Values);
        for (int map = 0; map < result.Rows; map++)
        {
            for (int column = 0; column < gradient.Columns; column += Vector<float>.Count)
            {
                int at = (map * gradient.Columns) + column;
                Vector<float> largest = new(_output!.Values, at), unclaimed = new(gradient.Values, at);
                for (int corner = 0; corner < Corners; corner++)
                {
                    int source = Source(map, column, corner);
                    var wins = Vector.AsVectorSingle(Vector.Equals(new Vector<float>(_input.Values, source), largest));
                    (new Vector<float>(result.Values, source) + (unclaimed & wins)).CopyTo(result.Values, source);
                    unclaimed = Vector.AndNot(unclaimed, wins);
                }
            }
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Source(int map, int column, int corner) =>
        (map * _input!.Columns) + _sources[(column / Matrix.ColumnBlock * Corners) + corner] + (column % Matrix.ColumnBlock);
}
