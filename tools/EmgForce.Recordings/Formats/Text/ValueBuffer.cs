namespace EmgForce.Recordings.Formats.Text;

/// <summary>A list that grows to the size which the file predicts, because doubling would need thrice the memory.</summary>
internal sealed class ValueBuffer<T>(LineReader source, RowLines rows)
    where T : struct
{
    public const int LargeCount = 1 << 20;

    private const int LongestLeap = 64;
    private const int FewestForeseen = 1000;

    private T[] _items = [];

    public int Count { get; private set; }

    public Span<T> Items => _items.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count == _items.Length)
        {
            Grow();
        }

        _items[Count++] = item;
    }

    /// <summary>Gives up its items, with no copy if their number was foreseen.</summary>
    public T[] Take()
    {
        T[] taken = Count == _items.Length ? _items : Items.ToArray();
        Release(collect: taken != _items);
        return taken;
    }

    /// <summary>Empties it. A large array is collected at once, so that the next column's samples can take its place.</summary>
    public void Release(bool collect = true)
    {
        bool large = Count > LargeCount;
        (_items, Count) = ([], 0);
        if (large && collect)
        {
            GC.Collect();
        }
    }

    private void Grow()
    {
        double expected = 1.05 * Count / source.Progress;
        double size = Math.Max(expected < (double)LongestLeap * Count ? expected : 4.0 * Count, 1.25 * Count + 64);

        // A column with a value in every row needs exactly one more for each line that is left.
        bool last = Count == rows.Count - 1 && size >= expected && Count >= FewestForeseen && source.LinesLeft >= 0;
        size = last ? Math.Min(Count + 1 + source.LinesLeft, (double)LongestLeap * Count) : size;
        T[] larger = GC.AllocateUninitializedArray<T>((int)Math.Min(size, Array.MaxLength));
        Items.CopyTo(larger);
        _items = larger;
    }
}
