using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu.Lsm9Ds1;
using EmgForce.Devices.Imu.Mpu6886;

namespace EmgForce.Devices.Imu;

internal static class Imus
{
    /// <summary>What <see cref="IImu.ChipId"/> is when an LSM9DS1's two selects are swapped.</summary>
    public const int MagnetometerId = Lsm9Ds1Driver.MagnetometerId;

    /// <summary>Opens the buses but makes no call on them. Null for a board without an IMU.</summary>
    public static IImu? Open(ImuSetup setup, IHardware hardware) => setup.Kind switch
    {
        ImuKind.Mpu6886 => Mpu6886Driver.Open(setup, hardware),
        ImuKind.Lsm9Ds1 => Lsm9Ds1Driver.Open(setup, hardware),
        _ => null,
    };

    /// <summary>How many values of the reading are measured: 0, 6 or 9. The rest stay 0.</summary>
    public static int Axes(ImuSetup setup) => setup.Kind switch
    {
        ImuKind.None => 0,
        ImuKind.Lsm9Ds1 when setup.MagnetometerSelect != Pin.None => ImuReading.Length,
        _ => ImuReading.Field,
    };

    /// <summary>What <see cref="IImu.ChipId"/> should be; -1 for no IMU.</summary>
    public static int ExpectedId(ImuKind kind) => kind switch
    {
        ImuKind.Mpu6886 => Mpu6886Driver.Id,
        ImuKind.Lsm9Ds1 => Lsm9Ds1Driver.Id,
        _ => -1,
    };
}
