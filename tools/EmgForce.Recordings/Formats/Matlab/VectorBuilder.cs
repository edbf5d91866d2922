using System.Numerics;

namespace EmgForce.Recordings.Formats.Matlab;

/// <summary>Deals the column-major values of an array out to its vectors, so that no second copy is ever held.</summary>
internal sealed class VectorBuilder
{
    private const int MostVectors = 100_000;

    private readonly int[] _dimensions;
    private readonly MatVector[] _vectors;
    private readonly int _stride;
    private int _blockLength;
    private int _firstVector;
    private int _inner;
    private int _step;

    private VectorBuilder(int[] dimensions, int vectors)
    {
        _dimensions = dimensions;
        _blockLength = dimensions.Max();
        Axis = Array.IndexOf(dimensions, _blockLength);
        _stride = (int)MatBudget.Count(dimensions[..Axis]);
        _vectors = [.. Enumerable.Range(0, vectors).Select(_ => new MatVector(dimensions[Axis]))];
    }

    /// <summary>The longest dimension.</summary>
    public int Axis { get; }

    public MatNumbers Numbers => new(_dimensions, _vectors);

    /// <summary>Charges an array that is not empty to the budget. Null if it is too wide to be a recording.</summary>
    public static VectorBuilder? For(int[] dimensions, MatBudget budget)
    {
        long count = MatBudget.Count(dimensions), vectors = count / dimensions.Max();
        budget.TakeNumbers(count);
        if (vectors > MostVectors)
        {
            return null;
        }

        budget.TakeParts(vectors - 1);
        return new VectorBuilder(dimensions, (int)vectors);
    }

    /// <summary>The next values are those of a slice that is this long on <see cref="Axis"/>, rather than of the whole.</summary>
    public void StartBlock(int length) => (_blockLength, _firstVector) = (length, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(ReadOnlySpan<T> values)
        where T : INumberBase<T>
    {
        foreach (T value in values)
        {
            _vectors[_firstVector + _inner].Add(double.CreateTruncating(value));
            if (++_inner == _stride)
            {
                _inner = 0;
                if (++_step == _blockLength)
                {
                    (_step, _firstVector) = (0, _firstVector + _stride);
                }
            }
        }
    }
}
