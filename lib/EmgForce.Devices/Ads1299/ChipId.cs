namespace EmgForce.Devices.Ads1299;

/// <summary>What the ID register says about a chip.</summary>
internal static class ChipId
{
    public const int UsualAds1299 = 0x3E;

    /// <summary>The top three bits of an ADS1299's ID are its revision, which may be anything.</summary>
    public static bool IsAds1299(int id) => (id & 0x1C) == 0x1C && (id & 3) != 3;

    public static int Channels(int id) => 4 + 2 * (id & 3);

    public static ChipKind Kind(int id)
    {
        if (IsAds1299(id))
        {
            return ChipKind.Ads1299x4 - (id & 3);
        }

        return IsAds129x(id) ? ChipKind.Ads1294 - (id & 3) : ChipKind.Unknown;
    }

    /// <summary>The likeliest reason for reading a value that is no supported chip's ID.</summary>
    public static FrontEndFault Diagnose(int value) => value switch
    {
        0x00 => FrontEndFault.AllZeros,
        0xFF => FrontEndFault.AllOnes,
        _ => IsShifted(value) ? FrontEndFault.BitShift : FrontEndFault.UnknownId,
    };

    // Whether a usual ID, read one bit early or late, gives this value.
    private static bool IsShifted(int value)
    {
        int late = (value << 1) & 0xFF;
        int early = value >> 1;
        return IsUsual(late) || IsUsual(late | 1) || IsUsual(early) || IsUsual(early | 0x80);
    }

    // Bit 6 marks the R versions.
    private static bool IsAds129x(int id) => (id & 0xBC) == 0x90 && (id & 3) != 3;

    private static bool IsUsual(int id) => IsAds129x(id) || (IsAds1299(id) && id >> 5 == UsualAds1299 >> 5);
}
