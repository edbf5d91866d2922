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
    HomingOffset = 20,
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
