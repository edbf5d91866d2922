using EmgForce.Devices.Buses;

namespace EmgForce.Tests.Esp32;

/// <summary>The files that nanoFramework's ESP32 runtime stores at its first boot, written from its structures.</summary>
internal static class FreshRuntime
{
    public const string Station = "con_WN1_0.sys", AccessPoint = "con_AP1_0.sys";

    /// <summary>The marker, an ID, three enumerations of a byte, a name, a password, and the rest.</summary>
    public static byte[] Settings(ReadOnlySpan<byte> marker, params byte[] rest) =>
        [.. marker, 0, .. new byte[4], .. new byte[3], .. new byte[32], .. new byte[64], .. rest];

    public static void Store(IStorage storage)
    {
        const byte Disable = 1, AutoConnect = 6, SmartConfig = 10;
        storage.Put(Station, Settings("WN1"u8, AutoConnect | SmartConfig));
        storage.Put(AccessPoint, Settings("AP1"u8, Disable, 11, 4));
    }

    public static void Put(this IStorage storage, string name, byte[] file) => storage.Write(name, file, 0, file.Length, append: false);
}
