namespace EmgForce.Devices.Imu.Lsm9Ds1;

/// <summary>Each status register is followed by its sensor's X, Y and Z, low byte first.</summary>
internal static class Register
{
    /// <summary>The same address in both halves of the chip.</summary>
    public const int WhoAmI = 0x0F;

    public const int GyroControl1 = 0x10;
    public const int GyroStatus = 0x17;
    public const int AccelControl6 = 0x20;
    public const int Control8 = 0x22;
    public const int Control9 = 0x23;
    public const int AccelStatus = 0x27;

    public const int MagControl1 = 0x20;
    public const int MagControl2 = 0x21;
    public const int MagControl3 = 0x22;
    public const int MagControl4 = 0x23;
    public const int MagControl5 = 0x24;
    public const int MagStatus = 0x27;
}
