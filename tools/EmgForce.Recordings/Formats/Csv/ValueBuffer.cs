using System.Runtime.CompilerServices;

namespace EmgForce.Recordings.Formats.Csv;

/// <summary>A list that grows to the size which the file's length predicts, because doubling would need thrice the memory.</summary>
internal sealed class ValueBuffer<T>(LineReader source)
    where T : struct
{
    private const int LongestLeap = 64;
    private const int LargeCount = 1 << 20;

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

    /// <summary>Empties it. Large arrays are collected at once, so that the next column's samples can take their place.</summary>
    public void Release()
    {
        bool large = Count > LargeCount;
        (_items, Count) = ([], 0);
        if (large)
        {
            GC.Collect();
        }
    }

    private void Grow()
    {
        double expected = 1.05 * Count / source.Progress;
        double size = Math.Max(expected < (double)LongestLeap * Count ? expected : 4.0 * Count, 1.25 * Count + 64);
        T[] larger = GC.AllocateUninitializedArray<T>((int)Math.Min(size, Array.MaxLength));
        Items.CopyTo(larger);
        _items = larger;
    }
}
