using System.Text;

namespace EmgForce.Client.Flashing;

/// <summary>Refuses a runtime of the user's own building that would not boot, or would not load the image.</summary>
internal static class RuntimeFile
{
    /// <summary>Where the runtime's partition begins. It ends where the image's begins.</summary>
    private const int Address = 0x10000;

    // From ESP-IDF's esp_image_header_t.
    private const int HeaderBytes = 24, Magic = 0xE9, ChipAt = 12, Esp32 = 0, Esp32S3 = 9;

    public const string Cure =
        "Give --runtime-file the nanoCLR.bin of a build with the accelerator; see docs/developing/firmware.md.";

    public static void Check(string path, bool forS3, int imageAddress, IEnumerable<PeAssembly> image)
    {
        // nanoff compares the extension exactly.
        if (Path.GetExtension(path) != ".bin" || !File.Exists(path))
        {
            throw new InputException($"'{path}' is no .bin file. {Cure}");
        }

        int mostBytes = imageAddress - Address;
        using FileStream file = InputFile.Open(path);
        byte[] runtime = new byte[Math.Min(file.Length, mostBytes)];
        file.ReadExactly(runtime);
        string? flaw = runtime.Length < HeaderBytes || runtime[0] != Magic ? "is not a program for an ESP32"
            : runtime[ChipAt] != (forS3 ? Esp32S3 : Esp32) ? $"was not built for an {(forS3 ? "ESP32-S3" : "ESP32")}"
            : file.Length > mostBytes ? $"is larger than the {mostBytes / 1024} kB that a board has for it"
            : image.Select(assembly => Mismatch(runtime, assembly)).FirstOrDefault(found => found is not null);
        if (flaw is not null)
        {
            throw new InputException($"{path} {flaw}. {Cure}");
        }
    }

    // The runtime's table of native halves holds each one's name and checksum as they are.
    private static string? Mismatch(ReadOnlySpan<byte> runtime, PeAssembly assembly)
    {
        string name = assembly.Name == FirmwareImage.Accelerator ? "the accelerator" : assembly.Name;
        return assembly.NativeChecksum == 0 ? null
            : runtime.IndexOf(Encoding.ASCII.GetBytes(assembly.Name)) < 0 ? $"was built without {name}"
            : runtime.IndexOf(BitConverter.GetBytes(assembly.NativeChecksum)) < 0 ? $"has another version of {name} than the image"
            : null;
    }
}
