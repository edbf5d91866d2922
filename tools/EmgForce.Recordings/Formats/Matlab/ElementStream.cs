using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace EmgForce.Recordings.Formats.Matlab;

/// <summary>The type codes of a version 5 file.</summary>
internal enum ElementType
{
    Int8 = 1,
    UInt8 = 2,
    Int16 = 3,
    UInt16 = 4,
    Int32 = 5,
    UInt32 = 6,
    Single = 7,
    Double = 9,
    Int64 = 12,
    UInt64 = 13,
    Matrix = 14,
    Compressed = 15,
    Utf8 = 16,
    Utf16 = 17,
    Utf32 = 18,
}

/// <param name="Type">Of the data.</param>
/// <param name="Bytes">Of the data.</param>
/// <param name="End">Where the next tag is, after any padding.</param>
internal readonly record struct ElementTag(ElementType Type, long Bytes, long End)
{
    public int Width => Type switch
    {
        ElementType.Int8 or ElementType.UInt8 or ElementType.Utf8 => 1,
        ElementType.Int16 or ElementType.UInt16 or ElementType.Utf16 => 2,
        ElementType.Int32 or ElementType.UInt32 or ElementType.Single or ElementType.Utf32 => 4,
        ElementType.Int64 or ElementType.UInt64 or ElementType.Double => 8,
        _ => throw new InvalidDataException($"it has numbers of the unknown type {(int)Type}"),
    };
}

/// <summary>Reads the tagged elements of a version 5 file forwards, in either byte order.</summary>
internal sealed class ElementStream(Stream stream, bool bigEndian, MatBudget budget)
{
    private const int Alignment = 8;

    public long Position { get; private set; }

    /// <param name="limit">The end of whatever encloses the element.</param>
    public ElementTag ReadTag(long limit)
    {
        long start = Position;
        uint first = ReadWord();

        // Up to four bytes of data may share eight with their tag.
        bool small = first >> 16 != 0;
        long bytes = small ? first >> 16 : ReadWord();
        if (Position + bytes > limit || (small && bytes > sizeof(uint)))
        {
            throw new InvalidDataException("a variable claims more bytes than there are");
        }

        long padded = (Position + bytes - start + Alignment - 1) / Alignment * Alignment;
        return new ElementTag((ElementType)(first & 0xFFFF), bytes, Math.Min(limit, start + padded));
    }

    /// <summary>The whole of a short element, such as a name, in this machine's byte order.</summary>
    public byte[] ReadAll(ElementTag tag, int mostBytes)
    {
        if (tag.Bytes > mostBytes)
        {
            throw new InvalidDataException("a name or a list of sizes is far too long");
        }

        budget.TakeNumbers(tag.Bytes);
        byte[] bytes = new byte[tag.Bytes];
        Read(bytes, tag.Width);
        SkipTo(tag.End);
        return bytes;
    }

    public int[] ReadIntegers(long limit) =>
        MemoryMarshal.Cast<byte, int>(ReadAll(ReadTag(limit), MatBudget.MostDimensions * sizeof(int))).ToArray();

    /// <summary>Fills the span with values of this many bytes each, in this machine's byte order.</summary>
    public void Read(Span<byte> bytes, int width)
    {
        stream.ReadExactly(bytes);
        Position += bytes.Length;
        for (int at = 0; bigEndian && at + width <= bytes.Length; at += width)
        {
            bytes.Slice(at, width).Reverse();
        }
    }

    public void SkipTo(long position)
    {
        // What is skipped must still be unpacked.
        budget.TakeNumbers((position - Position) / Alignment);
        Span<byte> waste = stackalloc byte[(int)Math.Min(position - Position, 1 << 14)];
        while (Position < position)
        {
            int bytes = (int)Math.Min(waste.Length, position - Position);
            stream.ReadExactly(waste[..bytes]);
            Position += bytes;
        }
    }

    private uint ReadWord()
    {
        Span<byte> word = stackalloc byte[sizeof(uint)];
        Read(word, word.Length);
        return BinaryPrimitives.ReadUInt32LittleEndian(word);
    }
}
