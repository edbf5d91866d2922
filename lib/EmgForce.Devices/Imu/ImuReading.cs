namespace EmgForce.Devices.Imu;

/// <summary>The layout and units of <see cref="IImu.Reading"/>.</summary>
internal static class ImuReading
{
    public const int Acceleration = 0;
    public const int Rate = 3;
    public const int Field = 6;
    public const int Length = 9;

    public const int UnitsPerG = 1000;
    public const int UnitsPerDegreePerS = 10;
    public const int UnitsPerGauss = 1000;

    /// <summary>The nominal ranges that the drivers set. An LSM9DS1's rate and field can read up to 15 % beyond them.</summary>
    public const int AccelerationRange = 8 * UnitsPerG;
    public const int RateRange = 2000 * UnitsPerDegreePerS;
    public const int FieldRange = 4 * UnitsPerGauss;
}
