namespace EmgForce.Devices.Imu;

/// <summary>Three 16-bit samples in a burst, and their way into the reading.</summary>
/// <param name="slot">Where X goes in the reading.</param>
/// <param name="highAt">Where X's high byte lies in the burst.</param>
/// <param name="lowAt">Likewise its low byte.</param>
/// <param name="fullScale">The reading's units in 32,768 counts. Under 2^15, so that a product stays under 2^30.</param>
/// <param name="mirrorX">Whether the sensor's X axis points against the accelerometer's.</param>
internal sealed class Triple(int slot, int highAt, int lowAt, int fullScale, bool mirrorX = false)
{
    private const int Half = 1 << 14;
    private readonly int _fullScaleX = mirrorX ? -fullScale : fullScale;

    public void Scale(byte[] bytes, int first, int[] reading)
    {
        int high = first + highAt, low = first + lowAt, to = slot, scale = fullScale;
        int x = (bytes[high] << 24) | (bytes[low] << 16);
        int y = (bytes[high + 2] << 24) | (bytes[low + 2] << 16);
        int z = (bytes[high + 4] << 24) | (bytes[low + 4] << 16);
        reading[to] = ((x >> 16) * _fullScaleX + Half) >> 15;
        reading[to + 1] = ((y >> 16) * scale + Half) >> 15;
        reading[to + 2] = ((z >> 16) * scale + Half) >> 15;
    }
}
