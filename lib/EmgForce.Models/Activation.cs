namespace EmgForce.Models;

/// <summary>What follows a layer's sums.</summary>
public static class Activation
{
    public const int TanhInputOne = 128;
    public const int TanhOutputOne = 1024;

    private const int LastEntry = (4 * TanhInputOne) - 1;
    private static readonly short[] TanhTable = BuildTanh();

    /// <summary>Shifts each value in the range down to Q7, and replaces it with its tanh in Q10.</summary>
    internal static void Tanh(int[] values, int from, int end, int shift)
    {
        short[] table = TanhTable;
        for (; from < end; from++)
        {
            int value = values[from] >> shift;
            values[from] = value < 0
                ? -table[value < -LastEntry ? LastEntry : -value]
                : table[value > LastEntry ? LastEntry : value];
        }
    }

    /// <summary>Shifts each value in the range down to an estimate, saturating.</summary>
    internal static void Estimate(int[] values, int from, int end, int shift)
    {
        for (; from < end; from++)
        {
            int value = values[from] >> shift;
            values[from] = value > Effort.Limit ? Effort.Limit : value < -Effort.Limit ? -Effort.Limit : value;
        }
    }

    private static short[] BuildTanh()
    {
        // tanh(a + b) = (tanh a + tanh b) / (1 + tanh a × tanh b), in Q30, with b = 1/128.
        const long One = 1 << 30, Step = 8_388_437;
        short[] table = new short[LastEntry + 1];
        long value = 0;
        for (int index = 0; index <= LastEntry; index++)
        {
            table[index] = (short)((value + (1 << 19)) >> 20);
            value = (value + Step) * One / (One + (value * Step / One));
        }

        return table;
    }
}
