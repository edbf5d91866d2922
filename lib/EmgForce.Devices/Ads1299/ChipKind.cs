namespace EmgForce.Devices.Ads1299;

/// <summary>The supported chips. The R versions of the ADS129x count as the plain ones.</summary>
internal enum ChipKind
{
    Unknown = 0,
    Ads1299 = 1,
    Ads1299x6 = 2,
    Ads1299x4 = 3,
    Ads1298 = 4,
    Ads1296 = 5,
    Ads1294 = 6,
}
