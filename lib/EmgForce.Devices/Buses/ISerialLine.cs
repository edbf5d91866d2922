namespace EmgForce.Devices.Buses;

/// <summary>A UART at 8N1.</summary>
public interface ISerialLine
{
    /// <summary>Returns at once, with the number of bytes that had arrived, up to <paramref name="count"/>.</summary>
    int Read(byte[] bytes, int offset, int count);

    /// <summary>Blocks while the bytes do not fit the UART's 128-byte FIFO, so pace writes by the baud rate.</summary>
    void Write(byte[] bytes, int offset, int count);
}
