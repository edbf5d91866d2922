using System.Numerics;
using System.Runtime.InteropServices;
using SharpFuzz.Common;

namespace EmgForce.Fuzz.Engine;

/// <summary>The counters that instrumented code raises: one for each pair of consecutive blocks, hashed to 16 bits.</summary>
internal sealed unsafe class Coverage
{
    private const int Counters = 1 << 16;

    // For each edge, a bit for each power of two that its count has had.
    private readonly byte[] _seen = new byte[Counters];

    public Coverage() => Trace.SharedMem = (byte*)NativeMemory.AllocZeroed(Counters);

    public int Edges => Counters - _seen.AsSpan().Count((byte)0);

    private static Span<byte> Counts => new(Trace.SharedMem, Counters);

    public static void Clear()
    {
        Counts.Clear();
        Trace.PrevLocation = 0;
    }

    /// <summary>Takes in the counts since they were cleared. True if an edge is new, or was taken a new number of times.</summary>
    public bool Grew()
    {
        bool grew = false;
        Span<byte> counts = Counts;
        for (int edge = 0, skipped; (skipped = counts[edge..].IndexOfAnyExcept((byte)0)) >= 0; edge++)
        {
            edge += skipped;
            byte bit = (byte)(1 << BitOperations.Log2(counts[edge]));
            grew |= (_seen[edge] & bit) == 0;
            _seen[edge] |= bit;
        }

        return grew;
    }
}
