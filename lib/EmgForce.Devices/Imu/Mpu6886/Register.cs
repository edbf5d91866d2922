namespace EmgForce.Devices.Imu.Mpu6886;

internal static class Register
{
    public const int SampleRateDivider = 0x19;
    public const int Config = 0x1A;
    public const int GyroConfig = 0x1B;
    public const int AccelConfig = 0x1C;
    public const int AccelConfig2 = 0x1D;
    public const int InterruptEnable = 0x38;

    /// <summary>Followed by acceleration, temperature and rate, high byte first.</summary>
    public const int InterruptStatus = 0x3A;
    public const int PowerManagement1 = 0x6B;
    public const int I2cInterface = 0x70;
    public const int WhoAmI = 0x75;
}
