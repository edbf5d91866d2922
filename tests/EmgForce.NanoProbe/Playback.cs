using System;
using EmgForce.Binary;
using EmgForce.Devices.Buses;

namespace EmgForce.NanoProbe;

/// <summary>
/// Stands in for all the hardware. It answers as the transcript says, and throws as soon as the code asks or sends
/// something else than it did when that was recorded.
/// </summary>
internal class Playback(Tape tape) : IHardware, IClock, IStorage
{
    public const string Disagreement = "The code left the transcript";

    private const int Unread = -1;

    private readonly Tape _tape = tape;
    private int _next = Unread;
    private int _opened;
    private long _nowUs;

    public ProbedDevice? Probed { get; set; }

    public BusCall Next => (BusCall)(_next == Unread ? _next = _tape.ReadNumber() : _next);

    public IClock Clock => this;

    public IStorage Storage => this;

    public IChecksum Checksum { get; } = new ManagedChecksum();

    protected Tape Tape => _tape;

    public long NowUs()
    {
        Probed?.Look();
        Begin(BusCall.Clock);
        return _nowUs += _tape.ReadNumber();
    }

    public ISpiDevice OpenSpi(SpiBus bus, int selectPin, int clockHz, int mode) =>
        Open(BusCall.OpenSpi, [bus.Number, bus.ClockPin, bus.MosiPin, bus.MisoPin, selectPin, clockHz, mode]);

    public II2cDevice OpenI2c(I2cBus bus, int address) => Open(BusCall.OpenI2c, [bus.Number, bus.DataPin, bus.ClockPin, address]);

    public ISerialLine OpenSerial(Uart uart) =>
        Open(BusCall.OpenSerial, [uart.Number, uart.TxPin, uart.RxPin, uart.DirectionPin, uart.Baud]);

    public IInputPin OpenInput(int pin, bool pullUp) => Open(BusCall.OpenInput, [pin, pullUp ? 1 : 0]);

    public IOutputPin OpenOutput(int pin, bool high) => Open(BusCall.OpenOutput, [pin, high ? 1 : 0]);

    public IPwmOutput OpenPwm(int pin, int frequencyHz) => Open(BusCall.OpenPwm, [pin, frequencyHz]);

    public IAnalogInput OpenAnalog(int pin) => Open(BusCall.OpenAnalog, [pin]);

    public byte[]? Read(string name)
    {
        Begin(BusCall.ReadFile);
        Expect(name);
        return _tape.ReadFile();
    }

    public bool Write(string name, byte[] bytes, int offset, int count, bool append)
    {
        Begin(BusCall.WriteFile);
        Expect(name);
        Expect(append ? 1 : 0);
        Expect(bytes, offset, count);
        return _tape.ReadNumber() != 0;
    }

    public void Begin(BusCall call)
    {
        Require((int)call, (int)Next);
        _next = Unread;
    }

    protected void Expect(int actual) => Require(actual, _tape.ReadNumber());

    protected void Expect(byte[] bytes, int offset, int count)
    {
        Expect(count);
        Expect(Crc32.Append(0, bytes, offset, count));
    }

    private Part Open(BusCall call, int[] settings)
    {
        Begin(call);
        foreach (int setting in settings)
        {
            Expect(setting);
        }

        return new Part(this, _opened++);
    }

    private void Expect(string name)
    {
        Expect(name.Length);
        for (int index = 0; index < name.Length; index++)
        {
            Expect(name[index]);
        }
    }

    private void Require(int actual, int recorded)
    {
        if (actual != recorded)
        {
            throw new InvalidOperationException(Disagreement + " at " + _nowUs + " us, before byte " + _tape.Position
                + ": it gave " + actual + " for " + recorded + ".");
        }
    }

    private sealed class Part(Playback bus, int number)
        : ISpiDevice, II2cDevice, ISerialLine, IInputPin, IOutputPin, IPwmOutput, IAnalogInput
    {
        public bool IsHigh() => Begin(BusCall.ReadPin)._tape.ReadNumber() != 0;

        public void Write(bool high) => Begin(BusCall.WritePin).Expect(high ? 1 : 0);

        public void SetPulse(int widthUs) => Begin(BusCall.Pulse).Expect(widthUs);

        public int ReadMillivolts() => Begin(BusCall.Analog)._tape.ReadNumber();

        public void Transfer(byte[] write, byte[] read, int readOffset, int count)
        {
            Begin(BusCall.Spi).Expect(write, 0, count);
            bus._tape.ReadInto(read, readOffset);
        }

        public bool Transfer(byte[] write, int writeCount, byte[] read, int readCount)
        {
            Begin(BusCall.I2c).Expect(write, 0, writeCount);
            bus.Require(readCount, bus._tape.ReadInto(read, 0));
            return bus._tape.ReadNumber() != 0;
        }

        public int Read(byte[] bytes, int offset, int count)
        {
            Begin(BusCall.ReadSerial).Expect(count);
            return bus._tape.ReadInto(bytes, offset);
        }

        public void Write(byte[] bytes, int offset, int count) => Begin(BusCall.WriteSerial).Expect(bytes, offset, count);

        private Playback Begin(BusCall call)
        {
            bus.Begin(call);
            bus.Expect(number);
            return bus;
        }
    }
}
