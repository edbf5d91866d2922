namespace EmgForce.Devices.Actuators.Feetech;

/// <summary>The STS series' memory table. Below <see cref="TorqueEnable"/> it is EEPROM, which the driver only reads.</summary>
internal static class StsAddress
{
    /// <summary>0 where the low byte comes first, which it does not in the SCS series.</summary>
    public const int ByteOrder = 2;
    public const int MinAngle = 9;
    public const int MaxAngle = 11;
    public const int TemperatureLimit = 13;
    public const int MaxTorque = 16;
    public const int Mode = 33;

    /// <summary>The load in per cent that, if it lasts, makes the servo all but let go.</summary>
    public const int OverloadTorque = 36;
    public const int TorqueEnable = 40;

    /// <summary>Followed by the goal, a time and a speed, of two bytes each.</summary>
    public const int Acceleration = 41;
    public const int Goal = 42;

    /// <summary>In tenths of a per cent. A reboot sets it to <see cref="MaxTorque"/>.</summary>
    public const int TorqueLimit = 48;
    public const int Position = 56;
    public const int Temperature = 63;

    /// <summary>A report runs from the torque limit to the temperature.</summary>
    public const int ReportSize = Temperature + 1 - TorqueLimit;
}
