namespace EmgForce.Doubles;

internal readonly ref struct SpanByte(byte[] array, int start, int length)
{
    public Span<byte> Bytes { get; } = array.AsSpan(start, length);

    /// <summary>Whether it survives native code that keeps the offset and the length in 16 bits.</summary>
    public bool FitsInt16 { get; } = start <= short.MaxValue && length <= short.MaxValue;
}
