using System.Buffers.Binary;
using EmgForce.Control;

namespace EmgForce.Client.Flashing;

/// <summary>Finds the deployment image, and refuses one that the runtime would skip without a word.</summary>
internal static class FirmwareImage
{
    /// <summary>The smallest deployment partition on a module with 4 MB of flash or more.</summary>
    internal const int PartitionBytes = 0x1C0000;

    /// <summary>Of mscorlib 1.17.11's native half, which the pinned runtime has.</summary>
    internal const uint CoreChecksum = 0x1549C856;

    // An image is a row of assemblies, each starting with nanoCLR's CLR_RECORD_ASSEMBLY.
    private const int HeaderBytes = 124, HeaderCrcAt = 8, BodyCrcAt = 12, NativeChecksumAt = 20, SizeAt = 100;
    private const string Project = "firmware/EmgForce.Firmware.Image";

    /// <summary>The interop assembly's name, which stands in both its managed and its native half.</summary>
    internal static ReadOnlySpan<byte> Accelerator => "EmgForce.Accelerator"u8;

    /// <summary>The image beside the tool, else one built in a clone around these folders, else where it would be.</summary>
    public static string Find(string toolFolder, string currentFolder, RuntimeProfile profile = RuntimeProfile.Stock)
    {
        string name = profile == RuntimeProfile.Stock ? "emgforce-stock.bin" : "emgforce-accelerated.bin";
        string beside = Path.Combine(toolFolder, name);
        return Outward(currentFolder).Concat(Outward(toolFolder))
            .Select(folder => Path.GetFullPath(Path.Combine(folder, Project, "bin", name)))
            .Prepend(beside).FirstOrDefault(File.Exists) ?? beside;
    }

    /// <exception cref="InputException">The file is missing, damaged, or something else.</exception>
    public static byte[] Check(string path, RuntimeProfile profile)
    {
        string build = profile == RuntimeProfile.Stock ? Project : Project + " -p:Profile=accelerated";
        string cure = $"Name one with --image, or set NANO_LIBS and NANO_MDP in a clone (see docs/developing/firmware.md) and run "
            + $"'dotnet build {build}' or, for an installed tool, pack and install it again.";
        if (!File.Exists(path))
        {
            throw new InputException($"There is no firmware image {path}. {cure}");
        }

        using FileStream file = InputFile.Open(path);
        byte[] image = new byte[Math.Min(file.Length, PartitionBytes + 1)];
        file.ReadExactly(image);
        return Flaw(image, profile) is { } flaw ? throw new InputException($"{path} {flaw}. {cure}") : image;
    }

    /// <summary>What a sound image needs of the runtime's half of the accelerator. Null for a stock image.</summary>
    internal static uint? AcceleratorChecksum(ReadOnlySpan<byte> image)
    {
        // The interop assembly comes before the firmware, which names it too.
        for (int at = 0, size; at < image.Length; at += (size + 3) & ~3)
        {
            size = (int)Word(image, at + SizeAt);
            if (image.Slice(at, size).IndexOf(Accelerator) >= 0)
            {
                return Word(image, at + NativeChecksumAt);
            }
        }

        return null;
    }

    internal static string? Flaw(ReadOnlySpan<byte> image, RuntimeProfile profile = RuntimeProfile.Stock)
    {
        if (!image.StartsWith("NFMRK"u8))
        {
            return "is not a nanoFramework deployment image";
        }

        if (image.Length > PartitionBytes)
        {
            return $"is larger than the {PartitionBytes / 1024} kB that a board has for it";
        }

        bool hasCore = false;
        for (ReadOnlySpan<byte> rest = image; !rest.IsEmpty;)
        {
            if (!rest.StartsWith("NFMRK1"u8) && rest.Length >= HeaderBytes && rest.StartsWith("NFMRK"u8))
            {
                return "was built for another generation of nanoFramework";
            }

            if (WholeAssemblyBytes(rest) is not { } size)
            {
                return "is damaged or cut short";
            }

            hasCore |= Word(rest, NativeChecksumAt) == CoreChecksum;
            rest = rest[Math.Min(rest.Length, (size + 3) & ~3)..];
        }

        return !hasCore ? "lacks the mscorlib that the runtime needs, which is 1.17.11"
            : image.IndexOf("EmgForce"u8) < 0 ? "holds some other program than EmgForce"
            : (AcceleratorChecksum(image) is null, profile) switch
            {
                (true, RuntimeProfile.Accelerated) => "is a stock image, and this board has the accelerated profile",
                (false, RuntimeProfile.Stock) => "is an accelerated image, and this board has the stock profile",
                _ => null,
            };
    }

    /// <summary>nanoCLR's CRC-32: unreflected, from 0, and not inverted. The link's is another.</summary>
    internal static uint Crc(ReadOnlySpan<byte> bytes)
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

    private static int? WholeAssemblyBytes(ReadOnlySpan<byte> rest)
    {
        if (rest.Length < HeaderBytes)
        {
            return null;
        }

        Span<byte> header = rest[..HeaderBytes].ToArray();
        header.Slice(HeaderCrcAt, 4).Clear();
        uint size = Word(header, SizeAt);
        return Crc(header) == Word(rest, HeaderCrcAt) && size >= HeaderBytes && size <= rest.Length
            && Crc(rest[HeaderBytes..(int)size]) == Word(header, BodyCrcAt) ? (int)size : null;
    }

    private static uint Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]);

    private static IEnumerable<string> Outward(string start)
    {
        for (string? folder = start; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            yield return folder;
        }
    }
}
