namespace EmgForce.Devices.Ads1299;

/// <summary>Why bring-up stopped. Users see these numbers, so they never change.</summary>
internal enum FrontEndFault
{
    None = 0,

    /// <summary>The ID read as 00: no power or clock, RESET or PWDN low, or MISO stuck low.</summary>
    AllZeros = 1,

    /// <summary>The ID read as FF: nothing drives MISO, as with a wrong chip select.</summary>
    AllOnes = 2,

    /// <summary>The right value arrived one bit early or late: the bus is not in SPI mode 1.</summary>
    BitShift = 3,

    UnknownId = 4,

    /// <summary>Expected is the number of channels asked for, actual the number that the chips have.</summary>
    TooFewChannels = 5,

    /// <summary>Actual is the rate asked for.</summary>
    UnsupportedRate = 6,

    ReadBackMismatch = 7,

    /// <summary>An ADS1299 is paired with an ADS129x, whose scale differs. Expected and actual are their IDs.</summary>
    MixedFamilies = 8,

    /// <summary>Chained ADS129x chips put a stray bit between their frames; give each its own chip select.</summary>
    UnsupportedChain = 9,

    /// <summary>Actual is the number of channels asked for, which is less than one.</summary>
    NoChannels = 10,

    /// <summary>The board is wired referentially, and an ADS129x has no SRB1.</summary>
    NoSharedReference = 11,
}
