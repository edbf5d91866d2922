namespace EmgForce.Models;

/// <summary>What follows a layer's sums.</summary>
internal static class Activation
{
    public const int TanhInputOne = 1024;
    public const int TanhOutputOne = 1024;

    // The table holds Q14 values at every 1/32, from -4 to 4.
    private const int LargestArgument = (4 * TanhInputOne) - 1;
    private const int Middle = 128;
    private static readonly short[] TanhTable = BuildTanh();

    /// <summary>Shifts each value in the range down to Q10, and replaces it with its tanh in Q10.</summary>
    internal static void Tanh(int[] values, int from, int end, int shift)
    {
        short[] table = TanhTable;
        for (; from < end; from++)
        {
            int value = values[from] >> shift;
            value = value > LargestArgument ? LargestArgument : value < -LargestArgument ? -LargestArgument : value;
            int entry = (value >> 5) + Middle, below = table[entry];
            values[from] = ((below << 5) + ((table[entry + 1] - below) * (value & 31)) + 256) >> 9;
        }
    }

    /// <summary>Shifts each value in a range that is not empty down, and holds it between 0 and the largest input of a layer.</summary>
    internal static void Relu(int[] values, int from, int end, int shift)
    {
        do
        {
            int value = values[--end] >> shift;
            values[end] = value < 0 ? 0 : value > DenseLayer.InputLimit ? DenseLayer.InputLimit : value;
        }
        while (end != from);
    }

    /// <summary>Shifts each value down to an estimate, saturating.</summary>
    internal static void Estimate(int[] values, int shift)
    {
        for (int index = 0; index < values.Length; index++)
        {
            int value = values[index] >> shift;
            values[index] = value > Effort.Limit ? Effort.Limit : value < -Effort.Limit ? -Effort.Limit : value;
        }
    }

    private static short[] BuildTanh()
    {
        // tanh(a + b) = (tanh a + tanh b) / (1 + tanh a × tanh b), in Q30, with b = 1/32.
        const long One = 1 << 30, Step = 33_543_514;
        short[] table = new short[(2 * Middle) + 1];
        long value = 0;
        for (int index = 0; index <= Middle; index++)
        {
            table[Middle + index] = (short)((value + (1 << 15)) >> 16);
            table[Middle - index] = (short)-table[Middle + index];
            value = (value + Step) * One / (One + (value * Step / One));
        }

        return table;
    }
}
