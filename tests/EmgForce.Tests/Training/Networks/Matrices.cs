using EmgForce.Training.Networks;

namespace EmgForce.Tests.Training.Networks;

internal static class Matrices
{
    public static Matrix Filled(int rows, int columns, Func<int, float> valueAt)
    {
        var matrix = new Matrix(rows, columns);
        for (int at = 0; at < matrix.Values.Length; at++)
        {
            matrix.Values[at] = valueAt(at);
        }

        return matrix;
    }
}
