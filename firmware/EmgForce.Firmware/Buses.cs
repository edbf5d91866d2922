using System;
using System.Device.I2c;
using System.Device.Spi;
using System.IO.Ports;
using EmgForce.Devices.Buses;

namespace EmgForce.Esp32;

internal sealed class SpiChip(SpiDevice device) : ISpiDevice
{
    public void Transfer(byte[] write, byte[] read, int readOffset, int count) =>
        device.TransferFullDuplex(new SpanByte(write, 0, count), new SpanByte(read, readOffset, count));
}

internal sealed class I2cChip(I2cDevice device) : II2cDevice
{
    // The runtime leaves out the read phase when its span is empty.
    public bool Transfer(byte[] write, int writeCount, byte[] read, int readCount) =>
        device.WriteRead(new SpanByte(write, 0, writeCount), new SpanByte(read, 0, readCount)).Status == I2cTransferStatus.FullTransfer;
}

internal sealed class SerialLine(SerialPort port) : ISerialLine
{
    // The port's own Read waits until it has all that was asked for.
    public int Read(byte[] bytes, int offset, int count)
    {
        int waiting = port.BytesToRead;
        return waiting == 0 ? 0 : port.Read(bytes, offset, waiting < count ? waiting : count);
    }

    public void Write(byte[] bytes, int offset, int count) => port.Write(bytes, offset, count);
}
