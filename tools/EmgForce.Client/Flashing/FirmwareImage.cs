using EmgForce.Control;

namespace EmgForce.Client.Flashing;

/// <summary>Refuses a deployment image that the runtime would skip without a word.</summary>
internal static class FirmwareImage
{
    /// <summary>The interop assembly's name, which stands in both its managed and its native half.</summary>
    public const string Accelerator = "EmgForce.Accelerator";

    /// <summary>The smallest deployment partition on a module with 4 MB of flash or more.</summary>
    internal const int PartitionBytes = 0x1C0000;

    private const string Cure =
        $"Name one with --image, or run 'emgforce flash' in a clone, where it runs 'dotnet build {ImageSource.Project}' itself.";

    /// <summary>The checksums of the pinned runtime's native halves, from its source.</summary>
    internal static IReadOnlyDictionary<string, uint> NativeChecksums { get; } = new Dictionary<string, uint>
    {
        ["mscorlib"] = 0x1549C856,
        ["nanoFramework.Runtime.Events"] = 0x0EAB00C9,
        ["nanoFramework.Runtime.Native"] = 0x0EAE898B,
        ["nanoFramework.System.Text"] = 0x8E6EB73D,
        ["nanoFramework.System.IO.Hashing"] = 0xEBD8ED20,
        ["System.IO.FileSystem"] = 0x1777E2FE,
        ["System.IO.Ports"] = 0xB798CE30,
        ["System.Device.Gpio"] = 0x097E7BC5,
        ["System.Device.Spi"] = 0x3F6E2A7E,
        ["System.Device.I2c"] = 0xFA806D33,
        ["System.Device.Pwm"] = 0xABF532C3,
        ["System.Device.Adc"] = 0xE5B80F0B,
        ["nanoFramework.Hardware.Esp32"] = 0x6A20A689,
    };

    /// <exception cref="InputException">The file is missing, damaged, or something else.</exception>
    public static byte[] Check(string path, RuntimeProfile profile)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"There is no firmware image {path}. {Cure}");
        }

        using FileStream file = InputFile.Open(path);
        byte[] image = new byte[Math.Min(file.Length, PartitionBytes + 1)];
        file.ReadExactly(image);
        return Flaw(image, profile) is { } flaw ? throw new InputException($"{path} {flaw}. {Cure}") : image;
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

        List<PeAssembly> assemblies = PeAssembly.ReadAll(image);
        ReadOnlySpan<byte> rest = image[Math.Min(image.Length, assemblies.LastOrDefault()?.End ?? 0)..];
        if (!rest.IsEmpty)
        {
            return rest.Length >= PeAssembly.HeaderBytes && rest.StartsWith("NFMRK"u8) && !rest.StartsWith("NFMRK1"u8)
                ? "was built for another generation of nanoFramework"
                : "is damaged or cut short";
        }

        return !assemblies.Any(assembly => assembly.NativeChecksum == NativeChecksums["mscorlib"])
            ? "lacks the mscorlib that the runtime needs, which is 1.17.11"
            : image.IndexOf("EmgForce"u8) < 0 ? "holds some other program than EmgForce"
            : assemblies.Select(Mismatch).FirstOrDefault(flaw => flaw is not null)
            ?? (assemblies.Any(assembly => assembly.Name == Accelerator), profile) switch
            {
                (false, RuntimeProfile.Accelerated) => "is a stock image, and this board has the accelerated profile",
                (true, RuntimeProfile.Stock) => "is an accelerated image, and this board has the stock profile",
                _ => null,
            };
    }

    // The accelerator is held to the user's own runtime instead.
    private static string? Mismatch(PeAssembly assembly)
    {
        if (NativeChecksums.TryGetValue(assembly.Name, out uint needed))
        {
            return assembly.NativeChecksum == needed ? null
                : $"holds a {assembly.Name} with the native checksum 0x{assembly.NativeChecksum:X8}, "
                    + $"and the runtime's is 0x{needed:X8}";
        }

        return assembly.NativeChecksum == 0 || assembly.Name == Accelerator ? null
            : $"holds {assembly.Name}, whose native half the runtime is not known to have";
    }
}
