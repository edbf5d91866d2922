namespace EmgForce.Devices.Buses;

/// <summary>One chip select on an SPI bus, already set to the chip's mode and clock.</summary>
public interface ISpiDevice
{
    /// <summary>
    /// Selects the chip, sends the first <paramref name="count"/> bytes of <paramref name="write"/>, stores as many
    /// received bytes from <paramref name="readOffset"/> on, and releases the chip.
    /// </summary>
    void Transfer(byte[] write, byte[] read, int readOffset, int count);
}
