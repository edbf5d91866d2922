namespace EmgForce.Devices.Actuators.Dynamixel;

internal enum Instruction
{
    Read = 0x02,
    Write = 0x03,
    Reboot = 0x08,
    Status = 0x55,
    SyncRead = 0x82,
    SyncWrite = 0x83,
}

/// <summary>The X series' control table. Below <see cref="TorqueEnable"/> it is EEPROM.</summary>
internal enum Address
{
    Model = 0,
    OperatingMode = 11,
    TemperatureLimit = 31,
    PwmLimit = 36,
    CurrentLimit = 38,
    TorqueEnable = 64,
    BusWatchdog = 98,
    GoalPwm = 100,
    GoalCurrent = 102,
    GoalPosition = 116,
    Position = 132,
    Temperature = 146,

    /// <summary>The indirect addresses behind <see cref="Report"/> on most models.</summary>
    ReportMap = 168,

    /// <summary>The same on those XL330s whose indirect data starts at 208.</summary>
    ReportMapXl330 = 200,
    Report = 224,
}

/// <summary>Polynomial 8005, not reflected. Only the low 16 bits of a value count.</summary>
internal static class Crc16
{
    /// <summary>The CRC of FF FF FD 00, with which every packet starts.</summary>
    public const int OfHeader = 0x0E28;
    private static readonly int[] Table = BuildTable();

    public static int Append(int crc, byte[] bytes, int from, int to)
    {
        int[] table = Table;
        for (; from < to; from++)
        {
            crc = (crc << 8) ^ table[((crc >> 8) ^ bytes[from]) & 0xFF];
        }

        return crc & 0xFFFF;
    }

    private static int[] BuildTable()
    {
        int[] table = new int[256];
        for (int index = 0; index < table.Length; index++)
        {
            int value = index << 8;
            for (int bit = 0; bit < 8; bit++)
            {
                value = (value << 1) ^ ((value & 0x8000) == 0 ? 0 : 0x18005);
            }

            table[index] = value;
        }

        return table;
    }
}
