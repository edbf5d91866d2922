namespace EmgForce.Control.Calibration.Learning;

/// <summary>What nanoFramework's core library lacks.</summary>
internal static class Numbers
{
    public static double Abs(double value) => value < 0 ? -value : value;

    /// <summary>The nearest whole number within ±<paramref name="limit"/>.</summary>
    public static int Round(double value, int limit = int.MaxValue) =>
        value >= limit ? limit : value > -limit ? (int)(value < 0 ? value - 0.5 : value + 0.5) : -limit;

    /// <summary>The inverse of <see cref="Dsp.FixedMath.Log2"/>, within 0.02 %, for up to 62 octaves either way.</summary>
    public static double Exp2(int log)
    {
        if (log < 0)
        {
            return 1 / Exp2(-log);
        }

        double part = (log & 255) / 256.0;
        return (1L << (log >> 8)) * (1 + (part * (0.6951 + (part * (0.2262 + (part * 0.0787))))));
    }

    public static double[][] Matrix(int rows, int columns)
    {
        double[][] matrix = new double[rows][];
        for (int row = 0; row < rows; row++)
        {
            matrix[row] = new double[columns];
        }

        return matrix;
    }
}
