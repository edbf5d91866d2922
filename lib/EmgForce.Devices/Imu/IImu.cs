using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Imu;

/// <summary>An IMU on either an SPI bus or an I2C bus.</summary>
public sealed class ImuSetup
{
    public ImuKind Kind;
    public SpiBus? Spi;
    public I2cBus? I2c;

    /// <summary>The chip-select pin on SPI, or the address on I2C.</summary>
    public int Select;

    /// <summary>The same for a magnetometer that has its own.</summary>
    public int MagnetometerSelect = Pin.None;

    internal ImuSpec? Spec => Imus.SpecOf(Kind);
}

internal enum ImuState
{
    Starting,
    Running,
    Missing,
}

internal interface IImu
{
    ImuState State { get; }

    /// <summary>The last read failed, and the next decides whether the chip is missing.</summary>
    bool MissedOne { get; }

    /// <summary>Whether a call has ever failed slowly, as on a stuck I2C bus.</summary>
    bool HasBlocked { get; }

    /// <summary>What the ID register last read, for the self-test; -1 if the bus gave no answer.</summary>
    int ChipId { get; }

    /// <summary>X, Y and Z of acceleration in mg, angular rate in 0.1 °/s and magnetic field in mG; one array.</summary>
    int[] Reading { get; }

    /// <summary>
    /// Does one bounded piece of starting, reading or recovering, with at most one bus call. Once a hop, the loop steps
    /// until this returns false, which it does when the reading is fresh or there is nothing to do yet.
    /// </summary>
    bool Step(long nowUs);
}
