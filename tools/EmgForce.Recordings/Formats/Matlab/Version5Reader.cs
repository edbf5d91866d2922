using System.Buffers;
using System.IO.Compression;
using System.Runtime.InteropServices;

namespace EmgForce.Recordings.Formats.Matlab;

/// <summary>Reads what MATLAB saves with -v6 and -v7, and what SciPy and Octave write.</summary>
internal sealed class Version5Reader(ElementStream elements, MatBudget budget)
{
    private const int TagBytes = 8;
    private const int LongestName = 256;
    private const int BufferBytes = 1 << 16;
    private const int ComplexFlag = 0x800;

    private enum ArrayClass
    {
        Cell = 1,
        Struct = 2,
        Char = 4,
        Sparse = 5,
        Double = 6,
        UInt64 = 15,
        Opaque = 17,
    }

    /// <summary>The variables from the stream's position on.</summary>
    public static MatStruct Read(Stream stream, bool bigEndian, MatBudget budget)
    {
        List<(string Name, MatValue Value)> variables = [];
        for (long start = stream.Position, length = stream.Length; length - start >= TagBytes; stream.Position = start)
        {
            budget.TakeParts(1);
            var elements = new ElementStream(stream, bigEndian, budget);
            ElementTag tag = elements.ReadTag(length - start);
            if (tag is { Type: 0, Bytes: 0 })
            {
                break;
            }

            bool packed = tag.Type == ElementType.Compressed;
            variables.Add(packed ? Unpack(stream, bigEndian, budget) : new Version5Reader(elements, budget).ReadArray(tag, depth: 0));
            start += packed ? TagBytes + tag.Bytes : tag.End;
        }

        // The nameless variable holds the insides of objects.
        return new MatStruct(variables.FindAll(variable => variable.Name.Length > 0));
    }

    private static (string Name, MatValue Value) Unpack(Stream stream, bool bigEndian, MatBudget budget)
    {
        using var unpacked = new BufferedStream(new ZLibStream(stream, CompressionMode.Decompress, leaveOpen: true));
        var elements = new ElementStream(unpacked, bigEndian, budget);
        (string Name, MatValue Value) variable = new Version5Reader(elements, budget).ReadArray(elements.ReadTag(long.MaxValue), depth: 0);

        // Reading past the last value is what verifies the checksum.
        _ = unpacked.ReadByte();
        return variable;
    }

    private (string Name, MatValue Value) ReadArray(ElementTag tag, int depth)
    {
        budget.CheckDepth(depth);
        if (tag.Type != ElementType.Matrix)
        {
            throw new InvalidDataException("something else stands where a variable should");
        }

        if (tag.Bytes == 0)
        {
            return ("", MatNumbers.Empty);
        }

        int flags = elements.ReadIntegers(tag.End).FirstOrDefault();
        var kind = (ArrayClass)(flags & 0xFF);
        int[] dimensions = kind == ArrayClass.Opaque ? [1] : elements.ReadIntegers(tag.End);
        if (dimensions.Length == 0 || dimensions.Min() < 0)
        {
            throw new InvalidDataException("an array has an impossible size");
        }

        string name = Name(elements.ReadAll(elements.ReadTag(tag.End), LongestName));
        long count = MatBudget.Count(dimensions);
        return (name, kind switch
        {
            ArrayClass.Cell => new MatList(ReadItems(count, tag.End, depth), IsCell: true),
            ArrayClass.Struct => ReadStruct(count, tag.End, depth),
            ArrayClass.Sparse => new MatSkipped("sparse"),
            not (ArrayClass.Char or (>= ArrayClass.Double and <= ArrayClass.UInt64)) => new MatSkipped("object"),
            _ when (flags & ComplexFlag) != 0 => new MatSkipped("complex"),
            _ when count == 0 => MatNumbers.Empty,
            ArrayClass.Char => ReadText(elements.ReadTag(tag.End), dimensions[0]),
            _ => ReadNumbers(elements.ReadTag(tag.End), dimensions),
        });
    }

    private List<MatValue> ReadItems(long count, long end, int depth)
    {
        budget.TakeParts(count);
        List<MatValue> items = [];
        while (items.Count < count)
        {
            ElementTag tag = elements.ReadTag(end);
            items.Add(ReadArray(tag, depth + 1).Value);
            elements.SkipTo(tag.End);
        }

        return items;
    }

    private MatValue ReadStruct(long count, long end, int depth)
    {
        int width = elements.ReadIntegers(end).FirstOrDefault();
        byte[] packedNames = elements.ReadAll(elements.ReadTag(end), 1 << 20);
        if (packedNames.Length == 0)
        {
            return new MatStruct([]);
        }

        if (width is < 1 or > LongestName)
        {
            throw new InvalidDataException("a struct has impossible field names");
        }

        budget.TakeParts(packedNames.Length / width);
        string[] names = [.. packedNames.Chunk(width).Select(Name)];
        MatStruct[] structs =
            [.. ReadItems(count * names.Length, end, depth).Chunk(names.Length).Select(values => new MatStruct([.. names.Zip(values)]))];
        return structs is [var only] ? only : new MatList(structs, IsCell: false);
    }

    private MatValue ReadText(ElementTag tag, int rows)
    {
        if (tag.Bytes > MatBudget.LongestText)
        {
            return new MatSkipped("long text");
        }

        Encoding encoding = tag.Width switch
        {
            1 => tag.Type == ElementType.Utf8 ? Encoding.UTF8 : Encoding.Latin1,
            2 => Encoding.Unicode,
            _ => Encoding.UTF32,
        };
        budget.TakeParts(rows - 1);
        return MatText.FromColumns(encoding.GetString(elements.ReadAll(tag, MatBudget.LongestText)), rows);
    }

    // Whatever its class, an array may be stored in any type that holds its values.
    private MatValue ReadNumbers(ElementTag tag, int[] dimensions)
    {
        if (tag.Bytes != MatBudget.Count(dimensions) * tag.Width)
        {
            throw new InvalidDataException("an array claims another size than it holds");
        }

        if (VectorBuilder.For(dimensions, budget) is not VectorBuilder vectors)
        {
            return new MatSkipped("too wide");
        }

        byte[] buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);
        for (long left = tag.Bytes; left > 0; left -= BufferBytes)
        {
            Span<byte> bytes = buffer.AsSpan(0, (int)Math.Min(left, BufferBytes));
            elements.Read(bytes, tag.Width);
            Add(vectors, tag.Type, bytes);
        }

        ArrayPool<byte>.Shared.Return(buffer);
        elements.SkipTo(tag.End);
        return vectors.Numbers;
    }

    private static void Add(VectorBuilder vectors, ElementType type, ReadOnlySpan<byte> bytes)
    {
        switch (type)
        {
            case ElementType.Int8: vectors.Add(MemoryMarshal.Cast<byte, sbyte>(bytes)); break;
            case ElementType.Int16: vectors.Add(MemoryMarshal.Cast<byte, short>(bytes)); break;
            case ElementType.UInt16: vectors.Add(MemoryMarshal.Cast<byte, ushort>(bytes)); break;
            case ElementType.Int32: vectors.Add(MemoryMarshal.Cast<byte, int>(bytes)); break;
            case ElementType.UInt32: vectors.Add(MemoryMarshal.Cast<byte, uint>(bytes)); break;
            case ElementType.Int64: vectors.Add(MemoryMarshal.Cast<byte, long>(bytes)); break;
            case ElementType.UInt64: vectors.Add(MemoryMarshal.Cast<byte, ulong>(bytes)); break;
            case ElementType.Single: vectors.Add(MemoryMarshal.Cast<byte, float>(bytes)); break;
            case ElementType.Double: vectors.Add(MemoryMarshal.Cast<byte, double>(bytes)); break;
            case ElementType.UInt8: vectors.Add(bytes); break;
            default: throw new InvalidDataException("an array of numbers holds text");
        }
    }

    private static string Name(byte[] bytes) =>
        MatText.Tidy(Encoding.UTF8.GetString(bytes.AsSpan(0, Array.IndexOf(bytes, (byte)0) is >= 0 and int end ? end : bytes.Length)));
}
