namespace EmgForce.Devices.Buses;

/// <summary>One address on an I2C bus at 400 kHz. A transfer can block for a second on a stuck bus, so back off after a failure.</summary>
public interface II2cDevice
{
    /// <summary>Writes, then reads after a repeated start unless <paramref name="readCount"/> is 0. False if it failed.</summary>
    bool Transfer(byte[] write, int writeCount, byte[] read, int readCount);
}
