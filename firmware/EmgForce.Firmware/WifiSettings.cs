using EmgForce.Control;
using EmgForce.Devices.Buses;

namespace EmgForce.Esp32;

/// <summary>
/// The files from which the runtime decides at boot whether to start Wi-Fi. They are edited directly because System.Net,
/// which would do it, changed its native checksum within 1.17.0, and an image with the wrong one does not start.
/// </summary>
internal static class WifiSettings
{
    // From HAL_Configuration_Wireless80211 and HAL_Configuration_WirelessAP.
    private const string Station = "con_WN1_0.sys", AccessPoint = "con_AP1_0.sys";
    private const int StationBytes = 108, AccessPointBytes = 110, OptionsAt = 107;
    private const byte Disable = 1, Enable = 2;

    public static RadioState Read(IStorage storage)
    {
        RadioState station = StateOf(storage.Read(Station), StationBytes);
        RadioState accessPoint = StateOf(storage.Read(AccessPoint), AccessPointBytes);
        return station == RadioState.Off || accessPoint == RadioState.On ? accessPoint : station;
    }

    /// <summary>True if they are now stored as off, which takes effect at the next reset.</summary>
    public static bool TurnOff(IStorage storage)
    {
        TurnOff(storage, Station, StationBytes);
        TurnOff(storage, AccessPoint, AccessPointBytes);
        return Read(storage) != RadioState.On;
    }

    private static void TurnOff(IStorage storage, string name, int bytes)
    {
        byte[]? file = storage.Read(name);
        if (StateOf(file, bytes) == RadioState.On)
        {
            file![OptionsAt] = Disable;
            storage.Write(name, file, 0, bytes, append: false);
        }
    }

    // A power cut can leave a file empty, and the runtime then finds nothing enabled.
    private static RadioState StateOf(byte[]? file, int bytes) =>
        file == null || (file.Length != bytes && file.Length != 0) ? RadioState.Unknown
        : file.Length != 0 && (file[OptionsAt] & Enable) != 0 ? RadioState.On
        : RadioState.Off;
}
