using EmgForce.Binary;
using EmgForce.Devices.Buses;
using EmgForce.NanoProbe;

namespace EmgForce.Tests.Nano;

/// <summary>Stands in front of simulated hardware, and writes what <see cref="Playback"/> reads.</summary>
internal class BusRecorder(IHardware hardware) : IHardware, IClock, IStorage
{
    private int _opened;
    private long _lastUs;

    public Transcript Transcript { get; } = new();

    public ProbedDevice Probed { get; set; }

    /// <summary>How many calls there were of each kind.</summary>
    public Dictionary<BusCall, int> Calls { get; } = [];

    /// <summary>The next write of this kind is recorded with one bit wrong, which the probe must notice.</summary>
    public BusCall? Plant { get; set; }

    public IClock Clock => this;

    public IStorage Storage => this;

    public IChecksum Checksum => hardware.Checksum;

    public Transcript Add(BusCall call, params ReadOnlySpan<int> numbers)
    {
        Calls[call] = Calls.GetValueOrDefault(call) + 1;
        return Transcript.Numbers((int)call).Numbers(numbers);
    }

    public long NowUs()
    {
        Probed?.Look();
        long nowUs = hardware.Clock.NowUs();
        Add(BusCall.Clock, checked((int)(nowUs - _lastUs)));
        return _lastUs = nowUs;
    }

    public ISpiDevice OpenSpi(SpiBus bus, int selectPin, int clockHz, int mode) => Open(
        hardware.OpenSpi(bus, selectPin, clockHz, mode),
        BusCall.OpenSpi, bus.Number, bus.ClockPin, bus.MosiPin, bus.MisoPin, selectPin, clockHz, mode);

    public II2cDevice OpenI2c(I2cBus bus, int address) =>
        Open(hardware.OpenI2c(bus, address), BusCall.OpenI2c, bus.Number, bus.DataPin, bus.ClockPin, address);

    public ISerialLine OpenSerial(Uart uart) =>
        Open(hardware.OpenSerial(uart), BusCall.OpenSerial, uart.Number, uart.TxPin, uart.RxPin, uart.DirectionPin, uart.Baud);

    public IInputPin OpenInput(int pin, bool pullUp) => Open(hardware.OpenInput(pin, pullUp), BusCall.OpenInput, pin, Bit(pullUp));

    public IOutputPin OpenOutput(int pin, bool high) => Open(hardware.OpenOutput(pin, high), BusCall.OpenOutput, pin, Bit(high));

    public IPwmOutput OpenPwm(int pin, int frequencyHz) =>
        Open(hardware.OpenPwm(pin, frequencyHz), BusCall.OpenPwm, pin, frequencyHz);

    public IAnalogInput OpenAnalog(int pin) => Open(hardware.OpenAnalog(pin), BusCall.OpenAnalog, pin);

    public byte[] Read(string name)
    {
        byte[] file = hardware.Storage.Read(name);
        Add(BusCall.ReadFile).Name(name).File(file);
        return file;
    }

    public bool Write(string name, byte[] bytes, int offset, int count, bool append)
    {
        bool written = hardware.Storage.Write(name, bytes, offset, count, append);
        Add(BusCall.WriteFile).Name(name).Numbers(Bit(append));
        Sent(BusCall.WriteFile, bytes, offset, count).Numbers(Bit(written));
        return written;
    }

    private static int Bit(bool value) => value ? 1 : 0;

    private Tap Open(object part, BusCall call, params ReadOnlySpan<int> settings)
    {
        Add(call, settings);
        return new Tap(this, part, _opened++);
    }

    protected int PlantedBit(BusCall call)
    {
        bool planted = Plant == call;
        Plant = planted ? null : Plant;
        return Bit(planted);
    }

    private Transcript Sent(BusCall call, byte[] bytes, int offset, int count)
    {
        if (count > 0 && PlantedBit(call) != 0)
        {
            bytes = [.. bytes];
            bytes[offset + count - 1] ^= 1;
        }

        return Transcript.Sent(bytes, offset, count);
    }

    private sealed class Tap(BusRecorder bus, object part, int number)
        : ISpiDevice, II2cDevice, ISerialLine, IInputPin, IOutputPin, IPwmOutput, IAnalogInput
    {
        public bool IsHigh()
        {
            bool high = ((IInputPin)part).IsHigh();
            bus.Add(BusCall.ReadPin, number, Bit(high));
            return high;
        }

        public void Write(bool high)
        {
            ((IOutputPin)part).Write(high);
            bus.Add(BusCall.WritePin, number, Bit(high) ^ bus.PlantedBit(BusCall.WritePin));
        }

        public void SetPulse(int widthUs)
        {
            ((IPwmOutput)part).SetPulse(widthUs);
            bus.Add(BusCall.Pulse, number, widthUs ^ bus.PlantedBit(BusCall.Pulse));
        }

        public int ReadMillivolts()
        {
            int millivolts = ((IAnalogInput)part).ReadMillivolts();
            bus.Add(BusCall.Analog, number, millivolts);
            return millivolts;
        }

        public void Transfer(byte[] write, byte[] read, int readOffset, int count)
        {
            Sent(BusCall.Spi, write, 0, count);
            ((ISpiDevice)part).Transfer(write, read, readOffset, count);
            bus.Transcript.Received(read.AsSpan(readOffset, count));
        }

        public bool Transfer(byte[] write, int writeCount, byte[] read, int readCount)
        {
            Sent(BusCall.I2c, write, 0, writeCount);
            bool done = ((II2cDevice)part).Transfer(write, writeCount, read, readCount);
            bus.Transcript.Received(read.AsSpan(0, readCount)).Numbers(Bit(done));
            return done;
        }

        public int Read(byte[] bytes, int offset, int count)
        {
            int arrived = ((ISerialLine)part).Read(bytes, offset, count);
            bus.Add(BusCall.ReadSerial, number, count).Received(bytes.AsSpan(offset, arrived));
            return arrived;
        }

        public void Write(byte[] bytes, int offset, int count)
        {
            Sent(BusCall.WriteSerial, bytes, offset, count);
            ((ISerialLine)part).Write(bytes, offset, count);
        }

        private void Sent(BusCall call, byte[] bytes, int offset, int count)
        {
            bus.Add(call, number);
            bus.Sent(call, bytes, offset, count);
        }
    }
}
