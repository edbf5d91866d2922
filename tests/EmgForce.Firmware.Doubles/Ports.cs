using EmgForce.Devices.Buses;
using nanoFramework.Hardware.Esp32;

namespace System.IO.Ports;

internal enum SerialMode
{
    Normal,
    RS485,
}

internal sealed class SerialPort(string name, int baud)
{
    private readonly List<byte> _received = [];
    private readonly byte[] _burst = new byte[128];
    private ISerialLine? _line;

    public SerialMode Mode { get; set; }

    public int ReadBufferSize { get; init; } = 256;

    public int ReceivedBytesThreshold { get; set; } = 1;

    public int BytesToRead
    {
        get
        {
            for (int count; (count = _line!.Read(_burst, 0, _burst.Length)) > 0;)
            {
                _received.AddRange(_burst.AsSpan(0, Math.Min(count, ReadBufferSize - _received.Count)));
                Esp32Double.Current.PostedEvents += _received.Count >= ReceivedBytesThreshold ? 1 : 0;
            }

            return _received.Count;
        }
    }

    public void Open()
    {
        (Esp32Double chip, int number) = (Esp32Double.Current, name[3] - '0');
        Esp32Double.Require(name is "COM2" or "COM3", $"{name} is the debugger's, or does not exist.");
        _line = chip.Parts.OpenSerial(new Uart
        {
            Number = number,
            Baud = baud,
            TxPin = chip.PinOf(DeviceFunction.COM1_TX, number),
            RxPin = chip.PinOf(DeviceFunction.COM1_RX, number),
            DirectionPin = Mode == SerialMode.RS485 ? chip.PinOf(DeviceFunction.COM1_RTS, number) : Pin.None,
        });
    }

    public int Read(byte[] bytes, int offset, int count)
    {
        Esp32Double.Require(count <= BytesToRead, "This read would block.");
        _received.CopyTo(0, bytes, offset, count);
        _received.RemoveRange(0, count);
        return count;
    }

    public void Write(byte[] bytes, int offset, int count) => _line!.Write(bytes, offset, count);
}
