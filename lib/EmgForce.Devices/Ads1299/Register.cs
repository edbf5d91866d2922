namespace EmgForce.Devices.Ads1299;

internal enum Register
{
    Id = 0x00,
    Config1 = 0x01,
    Config2 = 0x02,
    Config3 = 0x03,
    LeadOff = 0x04,
    FirstChannel = 0x05,
    LastChannel = 0x0C,
    BiasSenseP = 0x0D,
    BiasSenseN = 0x0E,
    LeadOffSenseP = 0x0F,
    LeadOffSenseN = 0x10,
    Misc1 = 0x15,
    Config4 = 0x17,
}
