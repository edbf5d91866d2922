namespace EmgForce.Recordings.Formats.Matlab;

/// <summary>What one file may unpack to. Each claim is charged before anything is read or allocated for it.</summary>
internal sealed class MatBudget(string path, long fileBytes)
{
    public const int MostDimensions = 32;
    public const int LongestText = 100_000;

    private const int DeepestNesting = 32;
    private const int MostParts = 500_000;

    // Measured signals pack to two or three numbers a byte at best, and zeros to a thousand.
    private const int FreeNumbers = 25_000_000;
    private const int NumbersPerByte = 16;

    private long _numbers;
    private long _parts;

    /// <summary>The product, which stops growing far above every limit.</summary>
    public static long Count(IEnumerable<int> dimensions) =>
        dimensions.Aggregate(1L, (count, size) => Math.Min(count * size, int.MaxValue));

    public void TakeNumbers(long count)
    {
        _numbers += count;
        Limits.CheckSamples(path, _numbers);
        long limit = FreeNumbers + (NumbersPerByte * fileBytes);
        if (_numbers > limit)
        {
            throw new InputException($"{path} would expand past {limit:N0} numbers, the limit for a file of its size. "
                + "If it is not damaged, save only the recording, or save without compression.");
        }
    }

    public void TakeParts(long count)
    {
        _parts += count;
        if (_parts > MostParts)
        {
            throw new InputException(
                $"{path} has more than the limit of {MostParts:N0} cells, fields and columns. Save only the recording.");
        }
    }

    public void CheckDepth(int depth)
    {
        if (depth > DeepestNesting)
        {
            throw new InputException($"{path} is nested deeper than the limit of {DeepestNesting} levels. Save only the recording.");
        }
    }
}
