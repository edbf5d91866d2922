using EmgForce.Binary;
using EmgForce.Control.Scheduling;
using EmgForce.Devices.Buses;

namespace EmgForce.Simulation.Metering;

/// <summary>Hardware whose every call takes time. The parts themselves add a full UART FIFO and a stuck I2C bus.</summary>
internal sealed class ChargedHardware(IHardware free, Processor processor) : IHardware, IClock, IStorage, IChecksum, IHeapGauge
{
    private const int SectorBytes = 4096;

    public IClock Clock => this;

    public IStorage Storage => this;

    public IChecksum Checksum => this;

    public void Collect() => processor.Collect();

    public int FreeBytes()
    {
        Collect();
        return processor.Costs.FreeHeapBytes;
    }

    public long NowUs()
    {
        using Processor.Call call = processor.NativeCall();
        return free.Clock.NowUs();
    }

    public int Compute(byte[] bytes, int offset, int count)
    {
        using Processor.Call call = processor.NativeCall(count * processor.Costs.ChecksumByteUs, CallCost.Checksum);
        return free.Checksum.Compute(bytes, offset, count);
    }

    public byte[]? Read(string name)
    {
        using Processor.Call call = processor.NativeCall(processor.Costs.FlashReadUs);
        return free.Storage.Read(name);
    }

    public bool Write(string name, byte[] bytes, int offset, int count, bool append)
    {
        using Processor.Call call = processor.NativeCall((1 + (count / SectorBytes)) * processor.Costs.FlashSectorUs);
        return free.Storage.Write(name, bytes, offset, count, append);
    }

    public ISpiDevice OpenSpi(SpiBus bus, int selectPin, int clockHz, int mode) =>
        new Spi(free.OpenSpi(bus, selectPin, clockHz, mode), processor, 8e6 / clockHz);

    public II2cDevice OpenI2c(I2cBus bus, int address) => new I2c(free.OpenI2c(bus, address), processor);

    public ISerialLine OpenSerial(Uart uart) => new Serial(free.OpenSerial(uart), processor);

    public IInputPin OpenInput(int pin, bool pullUp) => new Input(free.OpenInput(pin, pullUp), processor);

    public IOutputPin OpenOutput(int pin, bool high) => new Output(free.OpenOutput(pin, high), processor);

    public IPwmOutput OpenPwm(int pin, int frequencyHz) => new Pwm(free.OpenPwm(pin, frequencyHz), processor);

    public IAnalogInput OpenAnalog(int pin) => new Analog(free.OpenAnalog(pin), processor);

    private sealed class Spi(ISpiDevice device, Processor processor, double byteUs) : ISpiDevice
    {
        public void Transfer(byte[] write, byte[] read, int readOffset, int count)
        {
            using Processor.Call call = processor.BusCall(CallCost.Spi, count * byteUs);
            device.Transfer(write, read, readOffset, count);
        }
    }

    private sealed class I2c(II2cDevice device, Processor processor) : II2cDevice
    {
        public bool Transfer(byte[] write, int writeCount, byte[] read, int readCount)
        {
            // The address goes out once for each direction.
            int bytes = 1 + writeCount + (readCount > 0 ? 1 + readCount : 0);
            using Processor.Call call = processor.BusCall(CallCost.I2c, bytes * 9e6 / processor.Costs.I2cClockHz);
            return device.Transfer(write, writeCount, read, readCount);
        }
    }

    private sealed class Serial(ISerialLine line, Processor processor) : ISerialLine
    {
        public int Read(byte[] bytes, int offset, int count)
        {
            using Processor.Call call = processor.BusCall(CallCost.Serial);
            return line.Read(bytes, offset, count);
        }

        public void Write(byte[] bytes, int offset, int count)
        {
            using Processor.Call call = processor.BusCall(CallCost.Serial);
            line.Write(bytes, offset, count);
        }
    }

    private sealed class Input(IInputPin pin, Processor processor) : IInputPin
    {
        public bool IsHigh()
        {
            using Processor.Call call = processor.BusCall(CallCost.PinRead);
            return pin.IsHigh();
        }
    }

    private sealed class Output(IOutputPin pin, Processor processor) : IOutputPin
    {
        public void Write(bool high)
        {
            using Processor.Call call = processor.BusCall(CallCost.PinWrite);
            pin.Write(high);
        }
    }

    private sealed class Pwm(IPwmOutput pin, Processor processor) : IPwmOutput
    {
        public void SetPulse(int widthUs)
        {
            using Processor.Call call = processor.BusCall(CallCost.Pwm);
            pin.SetPulse(widthUs);
        }
    }

    private sealed class Analog(IAnalogInput pin, Processor processor) : IAnalogInput
    {
        public int ReadMillivolts()
        {
            using Processor.Call call = processor.BusCall(CallCost.Analog);
            return pin.ReadMillivolts();
        }
    }
}
