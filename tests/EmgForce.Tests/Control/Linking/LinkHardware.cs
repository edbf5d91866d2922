using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Simulation;
using EmgForce.Simulation.Chips;
using EmgForce.Simulation.Metering;

namespace EmgForce.Tests.Control.Linking;

/// <summary>
/// The least board with a link, whose every sample is known, and whose checksum costs nothing, like a native one.
/// </summary>
internal sealed class LinkHardware : IHardware, IElectrodes, ISerialLine, IChecksum, IInputPin
{
    private static readonly double VoltsPerCount = SimulatedFrontEnd.VoltsPerCountOf(ChipKind.Ads1299);

    public LinkHardware(BoardSetup board, IStorage storage)
    {
        Parts = new ReplayHardware(board, this, (_, reading) => (reading[2], reading[3]) = (1000, -250));
        Uart = new SimulatedUart(Parts.Time, board.Link.Baud);
        Storage = storage;
    }

    public ReplayHardware Parts { get; }

    public SimulatedUart Uart { get; }

    /// <summary>Bytes that reach the board as fast as it will read them, with none lost.</summary>
    public Queue<byte> Flood { get; } = new();

    public int LiftedMask { get; set; }

    public bool DataReadyStuck { get; set; }

    public IClock Clock => Parts.Clock;

    public IStorage Storage { get; }

    public IChecksum Checksum => this;

    public static int CountAt(long sample, int channel)
    {
        long mixed = ((sample * 16) + channel + 1) * 2_654_435_761 % 1_000_003;
        return (int)(mixed * mixed % 1_000_003 % 601) - 300;
    }

    public void Sample(long index, int rateHz, Span<double> volts)
    {
        for (int channel = 0; channel < volts.Length; channel++)
        {
            volts[channel] = CountAt(index, channel) * VoltsPerCount;
        }
    }

    public int Compute(byte[] bytes, int offset, int count)
    {
        long before = Executed.Instructions;
        int crc = Crc32.Append(0, bytes, offset, count);
        Executed.Instructions = before;
        return crc;
    }

    public int Read(byte[] bytes, int offset, int count)
    {
        int read = Uart.Read(bytes, offset, count);
        while (read < count && Flood.TryDequeue(out byte value))
        {
            bytes[offset + read++] = value;
        }

        return read;
    }

    public void Write(byte[] bytes, int offset, int count) => Uart.Write(bytes, offset, count);

    public bool IsHigh() => DataReadyStuck || Parts.FrontEnd.DataReady.IsHigh();

    public ISerialLine OpenSerial(Uart uart) => this;

    public ISpiDevice OpenSpi(SpiBus bus, int selectPin, int clockHz, int mode) => Parts.OpenSpi(bus, selectPin, clockHz, mode);

    public II2cDevice OpenI2c(I2cBus bus, int address) => Parts.OpenI2c(bus, address);

    public IInputPin OpenInput(int pin, bool pullUp) => this;

    public IOutputPin OpenOutput(int pin, bool high) => Parts.OpenOutput(pin, high);

    public IPwmOutput OpenPwm(int pin, int frequencyHz) => Parts.OpenPwm(pin, frequencyHz);

    public IAnalogInput OpenAnalog(int pin) => Parts.OpenAnalog(pin);
}
