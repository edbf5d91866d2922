using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EmgForce.Training.Networks;

/// <summary>
/// Row-major floats. Activations have a row per unit and a column per example, so that rows are long and vectorise.
/// Products use one vector width and one order of sums, so that a seed gives the same weights on any processor.
/// </summary>
internal sealed class Matrix(int rows, int columns)
{
    /// <summary>Activations must have a multiple of this many columns.</summary>
    public const int ColumnBlock = 32;

    private const int Lanes = 8;

    public int Rows => rows;

    public int Columns => columns;

    public float[] Values { get; } = new float[rows * columns];

    public ref float this[int row, int column] => ref Values[(row * columns) + column];

    public Span<float> Row(int row) => Values.AsSpan(row * columns, columns);

    /// <summary>Reuses <paramref name="buffer"/> if it has this shape.</summary>
    public static Matrix Sized(ref Matrix? buffer, int rows, int columns) =>
        buffer = buffer is not null && buffer.Rows == rows && buffer.Columns == columns ? buffer : new Matrix(rows, columns);

    /// <summary>this += weights × activations, or the same with the weights transposed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(Matrix weights, Matrix activations, bool transposed = false)
    {
        int depth = activations.Rows;
        (int rowStride, int depthStride) = transposed ? (1, rows) : (depth, 1);
        RequireShape(activations.Columns == columns && columns % ColumnBlock == 0 && weights.Values.Length == rows * depth);
        float[] factors = weights.Values;
        for (int column = 0; column < columns; column += ColumnBlock)
        {
            for (int row = 0; row < rows; row++)
            {
                ref float sum = ref this[row, column];
                ref float source = ref activations.Values[column];
                Vector256<float> a = Load(ref sum, 0), b = Load(ref sum, 8), c = Load(ref sum, 16), d = Load(ref sum, 24);
                for (int k = 0, at = 0, factor = row * rowStride; k < depth; k++, at += columns, factor += depthStride)
                {
                    var weight = Vector256.Create(factors[factor]);
                    ref float x = ref Unsafe.Add(ref source, at);
                    a = Vector256.FusedMultiplyAdd(weight, Load(ref x, 0), a);
                    b = Vector256.FusedMultiplyAdd(weight, Load(ref x, 8), b);
                    c = Vector256.FusedMultiplyAdd(weight, Load(ref x, 16), c);
                    d = Vector256.FusedMultiplyAdd(weight, Load(ref x, 24), d);
                }

                a.StoreUnsafe(ref sum, 0);
                b.StoreUnsafe(ref sum, 8);
                c.StoreUnsafe(ref sum, 16);
                d.StoreUnsafe(ref sum, 24);
            }
        }
    }

    /// <summary>this += left × right transposed, which sums over the examples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddOuterProducts(Matrix left, Matrix right)
    {
        int length = left.Columns;
        RequireShape(left.Rows == rows && right.Rows == columns && right.Columns == length && length % ColumnBlock == 0);
        ref float ys = ref MemoryMarshal.GetArrayDataReference(right.Values);
        for (int row = 0; row < rows; row++)
        {
            ref float x = ref left[row, 0];
            Span<float> sums = Row(row);
            for (int column = 0; column < sums.Length; column++)
            {
                ref float y = ref Unsafe.Add(ref ys, column * length);
                Vector256<float> even = default, odd = default;
                for (int at = 0; at < length; at += 2 * Lanes)
                {
                    even = Vector256.FusedMultiplyAdd(Load(ref x, at), Load(ref y, at), even);
                    odd = Vector256.FusedMultiplyAdd(Load(ref x, at + Lanes), Load(ref y, at + Lanes), odd);
                }

                even += odd;
                sums[column] += Vector128.Sum(even.GetLower() + even.GetUpper());
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Load(ref float start, int offset) => Vector256.LoadUnsafe(ref start, (nuint)offset);

    private static void RequireShape(bool fits)
    {
        if (!fits)
        {
            throw new ArgumentException("The matrices' shapes do not fit.");
        }
    }
}
