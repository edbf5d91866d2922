namespace EmgForce.Models;

/// <summary>The reference matrix kernel. <see cref="DenseLayer.IsBounded"/> proves that no sum overflows.</summary>
public sealed class ManagedKernel : IMatrixKernel
{
    private const int ProductsPerSlice = 64;

    public int Multiply(DenseLayer layer, int[] inputs, int[] sums, int firstRow)
    {
        short[] weights = layer.Weights;
        int columns = layer.Columns, inFours = columns & ~3;
        int endRow = firstRow + (columns < ProductsPerSlice ? ProductsPerSlice / columns : 1);
        endRow = endRow < layer.Rows ? endRow : layer.Rows;
        for (int row = firstRow, at = firstRow * columns; row < endRow; row++)
        {
            int sum = layer.Biases[row], column = 0;
            for (; column < inFours; column += 4, at += 4)
            {
                sum += (weights[at] * inputs[column]) + (weights[at + 1] * inputs[column + 1])
                    + (weights[at + 2] * inputs[column + 2]) + (weights[at + 3] * inputs[column + 3]);
            }

            for (; column < columns; column++, at++)
            {
                sum += weights[at] * inputs[column];
            }

            sums[row] = sum;
        }

        return endRow;
    }
}
