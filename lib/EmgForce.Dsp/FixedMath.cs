namespace EmgForce.Dsp;

/// <summary>
/// Logarithm and root by table. An argument keeps at least its top seven bits, an error under 1.6 % that is small
/// beside the scatter of any EMG amplitude. The tables are built in integers, so every runtime gets the same ones.
/// </summary>
internal static class FixedMath
{
    /// <summary>What <see cref="Log2"/> adds for a doubling.</summary>
    public const int Octave = 256;

    private const int TableSize = 1024;
    private const int RootBits = 10;
    private static readonly short[] Logs = BuildLogs();
    private static readonly short[] Roots = BuildRoots();

    /// <summary>256 × log2 of a value that is not negative, within 7. Zero counts as one.</summary>
    public static int Log2(long value)
    {
        int whole = 0;
        for (; value >= TableSize << 12; value >>= 16)
        {
            whole += 16 * Octave;
        }

        return whole + (value < TableSize << 4
            ? value < TableSize ? Logs[(int)value] : Logs[(int)(value >> 4)] + (4 * Octave)
            : value < TableSize << 8 ? Logs[(int)(value >> 8)] + (8 * Octave) : Logs[(int)(value >> 12)] + (12 * Octave));
    }

    /// <summary>The square root of a value from 0 to 2^61, at most 0.8 % and one unit too low.</summary>
    public static int Root(long value)
    {
        int doublings = 0;
        for (; value >= TableSize; value >>= 4)
        {
            doublings += 2;
        }

        long root = Roots[(int)value];
        return (int)((root << doublings) >> RootBits);
    }

    private static short[] BuildLogs()
    {
        // log2(n + 1) - log2(n) is 2 / ((2n + 1) ln 2), to one part in three million from n = 512 on.
        const long TwoOverLn2Q32 = 12_392_656_037;
        short[] table = new short[TableSize];
        long logQ32 = 9L << 32;
        for (int n = TableSize / 2; n < TableSize; n++)
        {
            table[n] = (short)((logQ32 + (1 << 23)) >> 24);
            logQ32 += TwoOverLn2Q32 / ((2 * n) + 1);
        }

        for (int n = (TableSize / 2) - 1; n > 0; n--)
        {
            table[n] = (short)(table[2 * n] - Octave);
        }

        return table;
    }

    private static short[] BuildRoots()
    {
        short[] table = new short[TableSize];
        int root = short.MaxValue;
        for (int n = TableSize - 1; n > 0; n--)
        {
            // Newton's steps fall from the previous root onto the floor of this one.
            int square = n << (2 * RootBits);
            while (root * root > square)
            {
                root = (root + (square / root)) / 2;
            }

            table[n] = (short)root;
        }

        return table;
    }
}
