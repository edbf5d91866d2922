namespace EmgForce.Devices.Imu.Icm42688;

/// <summary>Bank 0, which a reset selects and the driver never leaves.</summary>
internal static class Register
{
    public const int DeviceConfig = 0x11;

    /// <summary>Followed by acceleration and rate, high byte first, a timestamp and the interrupt status.</summary>
    public const int TemperatureLow = 0x1E;
    public const int InterruptStatus = 0x2D;
    public const int InterfaceConfig0 = 0x4C;
    public const int PowerManagement0 = 0x4E;
    public const int GyroConfig0 = 0x4F;
    public const int AccelConfig0 = 0x50;
    public const int Filters = 0x52;
    public const int InterruptSource0 = 0x65;
    public const int WhoAmI = 0x75;
}
