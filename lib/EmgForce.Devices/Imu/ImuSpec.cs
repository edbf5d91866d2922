using EmgForce.Devices.Buses;

namespace EmgForce.Devices.Imu;

/// <summary>All that the firmware, the board checks and the self-test know of one kind of IMU.</summary>
internal abstract class ImuSpec
{
    public abstract string Name { get; }

    /// <summary>The accelerometer and gyroscope. Its ID is what <see cref="IImu.ChipId"/> should be.</summary>
    public abstract ImuPart Main { get; }

    /// <summary>Where there is one, it has a chip select or an address of its own.</summary>
    public virtual ImuPart? Magnetometer => null;

    public virtual bool HasSpi => true;

    public abstract IImu Open(ImuSetup setup, IHardware hardware);
}

/// <summary>What a part's ID register reads, and its I2C address with the address pin low and high.</summary>
internal sealed class ImuPart(int id, int lowAddress, int highAddress)
{
    public readonly int Id = id;
    public readonly int LowAddress = lowAddress;
    public readonly int HighAddress = highAddress;
}
