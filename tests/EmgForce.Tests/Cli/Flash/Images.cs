using System.Buffers.Binary;
using System.Text;
using EmgForce.Client.Flashing;
using EmgForce.Control.Storage;

namespace EmgForce.Tests.Cli.Flash;

/// <summary>Synthetic deployment images: true headers around no code.</summary>
internal static class Images
{
    private const uint AcceleratorChecksum = 0x04030201;

    public static byte[] Core => Assembly("mscorlib", FirmwareImage.NativeChecksums["mscorlib"]);

    public static byte[] Firmware => Assembly("EmgForce.Firmware", 0, CarriedBoard.Slot);

    public static byte[] Good => [.. Core, .. Firmware];

    public static byte[] Accelerated => [.. Core, .. Assembly(FirmwareImage.Accelerator, AcceleratorChecksum), .. Firmware];

    /// <summary>An ESP32-S3 program's header, and what the native halves of <see cref="Accelerated"/> leave in one.</summary>
    public static byte[] Runtime =>
    [
        0xE9, .. new byte[11], 9, .. new byte[11], .. "mscorlib"u8, .. BitConverter.GetBytes(FirmwareImage.NativeChecksums["mscorlib"]),
        .. "EmgForce.Accelerator"u8, .. BitConverter.GetBytes(AcceleratorChecksum),
    ];

    /// <summary>Its only table is that of the strings, which holds its name and a text.</summary>
    public static byte[] Assembly(string name, uint nativeChecksum, string text = "")
    {
        byte[] strings = Encoding.ASCII.GetBytes($"{name}\0{text}\0");
        byte[] bytes = [.. "NFMRK1"u8, .. new byte[118], .. strings, .. new byte[-strings.Length & 3]];
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(20), nativeChecksum);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(84), PeAssembly.HeaderBytes);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(100), bytes.Length);
        PeAssembly.Seal(bytes);
        return bytes;
    }

    /// <summary>The string that the firmware would find in what was written, whose assemblies must still be whole.</summary>
    public static string SlotIn(byte[] written)
    {
        PeAssembly firmware = PeAssembly.ReadAll(written).Single(assembly => assembly.Name == "EmgForce.Firmware");
        return Encoding.ASCII.GetString(written, firmware.Start, firmware.Size).Split('\0')
            .Single(text => text.StartsWith(CarriedBoard.Slot[..CarriedBoard.MarkerLength], StringComparison.Ordinal));
    }
}
