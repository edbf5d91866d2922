namespace EmgForce.Models;

/// <summary>
/// A layer's sums, in slices for the interpreter. That charges the same for 64 bits as for 32, so two rows share each
/// multiplication, one in each half. <see cref="DenseLayer.IsBounded"/> proves that neither half overflows.
/// </summary>
internal sealed class MatrixProduct
{
    private const int RowsPerSlice = 4;

    /// <summary>For each two rows, their weights and then their bias.</summary>
    private readonly long[][] _pairs;
    private readonly int _rows;
    private readonly int _columns;

    public MatrixProduct(DenseLayer layer)
    {
        _rows = layer.Rows;
        _columns = layer.Columns;
        _pairs = new long[(_rows + RowsPerSlice - 1) / RowsPerSlice * 2][];
        for (int pair = 0; pair < _pairs.Length; pair++)
        {
            _pairs[pair] = new long[_columns + 1];
        }

        for (int row = 0; row < _rows; row++)
        {
            for (int column = 0; column <= _columns; column++)
            {
                long value = column < _columns ? layer.Weights[(row * _columns) + column] : layer.Biases[row];
                _pairs[row / 2][column] += value << (32 * (row % 2));
            }
        }
    }

    /// <summary>
    /// Sets <c>sums[row]</c> to the layer's bias plus its weights times the inputs, for a few rows from
    /// <paramref name="firstRow"/> on, which is 0 or what the last call returned. Returns the first row still to do.
    /// </summary>
    public int Multiply(int[] inputs, int[] sums, int firstRow)
    {
        long[] upper = _pairs[firstRow >> 1], lower = _pairs[(firstRow >> 1) + 1];
        int column = _columns;
        long first = upper[column], second = lower[column];
        do
        {
            column--;

            // Flags, and the inputs of lost channels, are mostly zero.
            long input = inputs[column];
            if (input != 0)
            {
                first += upper[column] * input;
                second += lower[column] * input;
            }
        }
        while (column != 0);

        int left = _rows - firstRow;
        sums[firstRow] = (int)first;
        if (left > 1)
        {
            sums[firstRow + 1] = (int)((first - (int)first) >> 32);
        }

        if (left > 2)
        {
            sums[firstRow + 2] = (int)second;
        }

        if (left < RowsPerSlice)
        {
            return _rows;
        }

        sums[firstRow + 3] = (int)((second - (int)second) >> 32);
        return firstRow + RowsPerSlice;
    }
}
