using System.Buffers.Binary;
using System.Text;
using EmgForce.Client.Flashing;

namespace EmgForce.Tests.Cli.Flash;

/// <summary>Synthetic deployment images: true headers around no code.</summary>
internal static class Images
{
    public static byte[] Good => [.. Assembly("core", FirmwareImage.CoreChecksum), .. Assembly("EmgForce", 0)];

    public static byte[] Accelerated =>
    [
        .. Assembly("core", FirmwareImage.CoreChecksum), .. Assembly("EmgForce.Accelerator", 0x04030201),
        .. Assembly("EmgForce", 0),
    ];

    /// <summary>An ESP32-S3 program's header, and what the native half of <see cref="Accelerated"/> leaves in one.</summary>
    public static byte[] Runtime => [0xE9, .. new byte[11], 9, .. new byte[11], .. "EmgForce.Accelerator"u8, 1, 2, 3, 4];

    public static byte[] Assembly(string body, uint nativeChecksum)
    {
        byte[] bytes = [.. "NFMRK1"u8, .. new byte[118], .. Encoding.ASCII.GetBytes(body)];
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(12), FirmwareImage.Crc(bytes.AsSpan(124)));
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(20), nativeChecksum);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(100), bytes.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(8), FirmwareImage.Crc(bytes.AsSpan(0, 124)));
        return bytes;
    }
}
