namespace EmgForce.Devices.Imu.Lsm9Ds1;

/// <summary>One sensor's X, Y and Z, low byte first, which go to the reading from <paramref name="slot"/> on.</summary>
internal sealed class Lsm9Ds1Burst(RegisterPort port, int statusRegister, int freshBit, int clearBits, int slot, int fullScale)
    : Burst(port, statusRegister, count: 7, freshBit, clearBits)
{
    /// <summary>The magnetometer's X axis points against the accelerometer's.</summary>
    private readonly int _signX = slot == ImuReading.Field ? -1 : 1;

    protected override void Scale(byte[] bytes, int[] reading)
    {
        int to = slot, scale = fullScale;
        reading[to] = _signX * (((((((bytes[Data + 1] << 8) | bytes[Data]) ^ SignBit) * scale) + Half) >> 15) - scale);
        reading[to + 1] = ((((((bytes[Data + 3] << 8) | bytes[Data + 2]) ^ SignBit) * scale) + Half) >> 15) - scale;
        reading[to + 2] = ((((((bytes[Data + 5] << 8) | bytes[Data + 4]) ^ SignBit) * scale) + Half) >> 15) - scale;
    }
}
