using EmgForce.Dsp;

namespace EmgForce.Models.Cuff;

/// <summary>
/// How a contraction is spread round the arm, whatever its strength: each channel's log level less their mean, scaled to a
/// length of <see cref="One"/>. The mismatch of two shapes is <see cref="One"/> less their correlation.
/// </summary>
internal static class Shape
{
    public const int Bits = 10;
    public const int One = 1 << Bits;

    /// <summary>Makes a shape of values within ±2^19, in place. Returns the length they had about their mean.</summary>
    public static int Normalise(int[] values)
    {
        int mean = 0;
        foreach (int value in values)
        {
            mean += value;
        }

        mean /= values.Length;
        long squares = 1;
        foreach (int value in values)
        {
            long offset = value - mean;
            squares += offset * offset;
        }

        // The table's error of 0.8 % is as large as a small mismatch, and one Newton step removes it.
        int rough = FixedMath.Root(squares), length = (int)((rough + (squares / rough) + 1) / 2);
        for (int at = values.Length - 1; at >= 0; at--)
        {
            values[at] = (values[at] - mean) * One / length;
        }

        return length;
    }

    /// <summary>With the cuff turned by half an electrode. A cubic keeps the peaks, which a straight line would flatten.</summary>
    public static int[] HalfTurned(int[] shape)
    {
        int count = shape.Length;
        int[] half = new int[count];
        for (int at = 0; at < count; at++)
        {
            int near = shape[at] + shape[(at + count - 1) % count], far = shape[(at + 1) % count] + shape[(at + count - 2) % count];
            half[at] = (9 * near) - far;
        }

        Normalise(half);
        return half;
    }
}
