namespace EmgForce.Devices.Ads1299;

internal enum Opcode
{
    Reset = 0x06,
    Start = 0x08,
    ReadContinuously = 0x10,
    StopReadingContinuously = 0x11,
    ReadData = 0x12,
    ReadRegister = 0x20,
    WriteRegister = 0x40,
}
