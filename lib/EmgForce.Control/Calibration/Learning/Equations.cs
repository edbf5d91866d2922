namespace EmgForce.Control.Calibration.Learning;

/// <summary>Linear equations with several right-hand sides, solved by Gauss-Jordan elimination, a column a step.</summary>
internal sealed class Equations(int unknowns, int sides)
{
    private const double Tiny = 1e-9;

    private int _column;

    /// <summary>Each holds its coefficients and then its right-hand sides, which become the solutions.</summary>
    public readonly double[][] Rows = Numbers.Matrix(unknowns, unknowns + sides);

    /// <summary>Adds an example, its inputs and then its targets, to the normal equations of a least-squares fit.</summary>
    public void Add(double[] example, double weight = 1)
    {
        for (int index = 0; index < unknowns; index++)
        {
            AddMultiple(Rows[index], example, weight * example[index], 0);
        }
    }

    /// <summary>Returns true when solved. An unknown that the equations leave open comes out as 0.</summary>
    public bool Step()
    {
        int column = _column, best = column;
        for (int row = column + 1; row < unknowns; row++)
        {
            best = Numbers.Abs(Rows[row][column]) > Numbers.Abs(Rows[best][column]) ? row : best;
        }

        double[] pivot = Rows[best];
        Rows[best] = Rows[column];
        Rows[column] = pivot;
        double scale = Numbers.Abs(pivot[column]) > Tiny ? 1 / pivot[column] : 0;
        for (int at = column; at < pivot.Length; at++)
        {
            pivot[at] *= scale;
        }

        for (int row = 0; row < unknowns; row++)
        {
            if (row != column)
            {
                AddMultiple(Rows[row], pivot, -Rows[row][column], column);
            }
        }

        return ++_column == unknowns;
    }

    private static void AddMultiple(double[] row, double[] other, double factor, int from)
    {
        for (int at = from; at < row.Length; at++)
        {
            row[at] += factor * other[at];
        }
    }
}
