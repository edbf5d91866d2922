using System.Buffers.Binary;
using System.Text;

namespace EmgForce.Client.Flashing;

/// <summary>One assembly of a deployment image, as nanoCLR's CLR_RECORD_ASSEMBLY at its start describes it.</summary>
/// <param name="NativeChecksum">What it needs of its native half in the runtime; 0 if it has none.</param>
internal sealed record PeAssembly(int Start, int Size, string Name, uint NativeChecksum)
{
    public const int HeaderBytes = 124;

    private const int HeaderCrcAt = 8, BodyCrcAt = 12, NativeChecksumAt = 20, NameAt = 36, StringsAt = 84, SizeAt = 100;

    /// <summary>This name is in the runtime's own table of strings, which is numbered down from 0xFFFF.</summary>
    private const int CoreName = 0xFFFF - 0x032D;

    /// <summary>Where the next one starts.</summary>
    public int End => Start + ((Size + 3) & ~3);

    /// <summary>Those from the start of an image, up to its end or the first that is not whole.</summary>
    public static List<PeAssembly> ReadAll(ReadOnlySpan<byte> image)
    {
        List<PeAssembly> all = [];
        for (int at = 0; at < image.Length && Read(image[at..], at) is { } next; at = next.End)
        {
            all.Add(next);
        }

        return all;
    }

    /// <summary>Makes the checksums of one assembly's bytes right.</summary>
    public static void Seal(Span<byte> assembly)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(assembly[BodyCrcAt..], Crc(assembly[HeaderBytes..]));
        BinaryPrimitives.WriteUInt32LittleEndian(assembly[HeaderCrcAt..], HeaderCrc(assembly));
    }

    private static PeAssembly? Read(ReadOnlySpan<byte> rest, int start)
    {
        if (rest.Length < HeaderBytes || !rest.StartsWith("NFMRK1"u8) || HeaderCrc(rest) != Word(rest, HeaderCrcAt))
        {
            return null;
        }

        uint size = Word(rest, SizeAt);
        return size >= HeaderBytes && size <= rest.Length && Crc(rest[HeaderBytes..(int)size]) == Word(rest, BodyCrcAt)
            ? new PeAssembly(start, (int)size, NameOf(rest[..(int)size]), Word(rest, NativeChecksumAt))
            : null;
    }

    private static string NameOf(ReadOnlySpan<byte> assembly)
    {
        int name = BinaryPrimitives.ReadUInt16LittleEndian(assembly[NameAt..]);
        ReadOnlySpan<byte> text = assembly[(int)Math.Min(assembly.Length, (long)Word(assembly, StringsAt) + name)..];
        int length = text.IndexOfAnyExceptInRange((byte)' ', (byte)'~');
        return name == CoreName ? "mscorlib" : Encoding.ASCII.GetString(length < 0 ? text : text[..length]);
    }

    private static uint HeaderCrc(ReadOnlySpan<byte> assembly)
    {
        Span<byte> header = assembly[..HeaderBytes].ToArray();
        header.Slice(HeaderCrcAt, 4).Clear();
        return Crc(header);
    }

    /// <summary>nanoCLR's CRC-32: unreflected, from 0, and not inverted. The link's is another.</summary>
    private static uint Crc(ReadOnlySpan<byte> bytes)
    {
        uint crc = 0;
        foreach (byte next in bytes)
        {
            crc ^= (uint)next << 24;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc << 1) ^ ((crc >> 31) * 0x04C11DB7);
            }
        }

        return crc;
    }

    private static uint Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]);
}
