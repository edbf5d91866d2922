using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmgForce.Recordings.Formats.Matlab;

/// <summary>Deals the column-major values of an array out to its lanes, so that no second copy is ever held.</summary>
internal sealed class LaneBuilder
{
    private const int MostLanes = 100_000;

    private readonly int[] _dimensions;
    private readonly Lane[] _lanes;
    private readonly int _stride;
    private int _blockLength;
    private int _firstLane;
    private int _inner;
    private int _step;

    private LaneBuilder(int[] dimensions, int lanes)
    {
        _dimensions = dimensions;
        _blockLength = dimensions.Max();
        Axis = Array.IndexOf(dimensions, _blockLength);
        _stride = (int)MatBudget.Count(dimensions[..Axis]);
        _lanes = [.. Enumerable.Range(0, lanes).Select(_ => new Lane(dimensions[Axis]))];
    }

    /// <summary>The longest dimension.</summary>
    public int Axis { get; }

    public MatNumbers Numbers => new(_dimensions, _lanes);

    /// <summary>Charges an array that is not empty to the budget. Null if it is too wide to be a recording.</summary>
    public static LaneBuilder? For(int[] dimensions, MatBudget budget)
    {
        long count = MatBudget.Count(dimensions), lanes = count / dimensions.Max();
        budget.TakeNumbers(count);
        if (lanes > MostLanes)
        {
            return null;
        }

        budget.TakeParts(lanes - 1);
        return new LaneBuilder(dimensions, (int)lanes);
    }

    /// <summary>The next values are those of a slice that is this long on <see cref="Axis"/>, rather than of the whole.</summary>
    public void StartBlock(int length) => (_blockLength, _firstLane) = (length, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(ReadOnlySpan<T> values)
        where T : INumberBase<T>
    {
        foreach (T value in values)
        {
            _lanes[_firstLane + _inner].Add(double.CreateTruncating(value));
            if (++_inner == _stride)
            {
                _inner = 0;
                if (++_step == _blockLength)
                {
                    (_step, _firstLane) = (0, _firstLane + _stride);
                }
            }
        }
    }
}
