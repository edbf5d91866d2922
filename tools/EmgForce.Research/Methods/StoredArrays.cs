using System.Runtime.InteropServices;

namespace EmgForce.Research.Methods;

/// <summary>Arrays of numbers in a model file, each after its length.</summary>
internal static class StoredArrays
{
    public static void WriteArray<T>(this BinaryWriter writer, T[] values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[ReadLength(reader)];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteRows<T>(this BinaryWriter writer, T[][] rows)
        where T : unmanaged
    {
        writer.Write(rows.Length);
        Array.ForEach(rows, writer.WriteArray);
    }

    public static T[][] ReadRows<T>(this BinaryReader reader)
        where T : unmanaged => [.. Enumerable.Range(0, ReadLength(reader)).Select(_ => reader.ReadArray<T>())];

    private static int ReadLength(BinaryReader reader)
    {
        int length = reader.ReadInt32();
        return length >= 0 && length <= reader.BaseStream.Length - reader.BaseStream.Position
            ? length : throw new EndOfStreamException();
    }
}
