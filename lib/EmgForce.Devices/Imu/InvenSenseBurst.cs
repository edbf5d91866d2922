namespace EmgForce.Devices.Imu;

/// <summary>One byte, then acceleration, temperature and rate, high byte first.</summary>
internal class InvenSenseBurst(
    RegisterPort port, int firstRegister, int count, int freshBit, int clearBits, int statusAt = RegisterPort.First)
    : Burst(port, firstRegister, count, freshBit, clearBits, statusAt)
{
    private const int Mg = ImuReading.AccelerationRange;
    private const int Rate = ImuReading.RateRange;

    // Unrolled, since a loop would double the cost.
    protected override void Scale(byte[] bytes, int[] reading)
    {
        reading[0] = ((((((bytes[Data] << 8) | bytes[Data + 1]) ^ SignBit) * Mg) + Half) >> 15) - Mg;
        reading[1] = ((((((bytes[Data + 2] << 8) | bytes[Data + 3]) ^ SignBit) * Mg) + Half) >> 15) - Mg;
        reading[2] = ((((((bytes[Data + 4] << 8) | bytes[Data + 5]) ^ SignBit) * Mg) + Half) >> 15) - Mg;
        reading[3] = ((((((bytes[Data + 8] << 8) | bytes[Data + 9]) ^ SignBit) * Rate) + Half) >> 15) - Rate;
        reading[4] = ((((((bytes[Data + 10] << 8) | bytes[Data + 11]) ^ SignBit) * Rate) + Half) >> 15) - Rate;
        reading[5] = ((((((bytes[Data + 12] << 8) | bytes[Data + 13]) ^ SignBit) * Rate) + Half) >> 15) - Rate;
    }
}
