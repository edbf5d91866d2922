using EmgForce.Binary;
using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu.Icm42688;
using EmgForce.Devices.Imu.Lsm9Ds1;
using EmgForce.Devices.Imu.Mpu6886;

namespace EmgForce.Devices.Imu;

/// <summary>Board files and the link carry these numbers, and a board description these names in lower case.</summary>
public enum ImuKind
{
    None,
    Mpu6886,
    Lsm9Ds1,
    Icm42688,
    Mpu6050,
}

/// <summary>Where each kind of IMU is registered.</summary>
internal static class Imus
{
    /// <summary>Null for no IMU.</summary>
    /// <exception cref="BadDataException">The kind is unknown.</exception>
    public static ImuSpec? SpecOf(ImuKind kind) => kind switch
    {
        ImuKind.None => null,
        ImuKind.Mpu6886 => new Mpu6886Driver(),
        ImuKind.Lsm9Ds1 => new Lsm9Ds1Driver(),
        ImuKind.Icm42688 => new Icm42688Driver(),
        ImuKind.Mpu6050 => new Mpu6050Driver(),
        _ => throw new BadDataException("its kind of IMU is one that this release does not know"),
    };

    /// <summary>Opens the buses but makes no call on them. Null for a board without an IMU.</summary>
    public static IImu? Open(ImuSetup setup, IHardware hardware) => setup.Spec?.Open(setup, hardware);

    /// <summary>How many values of the reading are measured: 0, 6 or 9. The rest stay 0.</summary>
    public static int Axes(ImuSetup setup) => setup.Spec is not { } spec ? 0
        : spec.Magnetometer != null && setup.MagnetometerSelect != Pin.None ? ImuReading.Length
        : ImuReading.Field;
}
