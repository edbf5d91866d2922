using EmgForce.Binary;
using EmgForce.Devices.Buses;
using EmgForce.NanoProbe;

namespace EmgForce.Tests.Nano;

/// <summary>Stands in front of simulated hardware, and writes what <see cref="Playback"/> reads.</summary>
internal sealed class BusRecorder(IHardware hardware) : IHardware, IClock
{
    private readonly List<byte> _transcript = [];
    private long _lastUs;

    public IClock Clock => this;

    public IStorage Storage => throw new NotSupportedException();

    public IChecksum Checksum => hardware.Checksum;

    public byte[] ToArray() => [.. _transcript];

    public long NowUs()
    {
        long nowUs = hardware.Clock.NowUs();
        Add(BusCall.Clock, checked((int)(nowUs - _lastUs)));
        return _lastUs = nowUs;
    }

    public ISpiDevice OpenSpi(SpiBus bus, int selectPin, int clockHz, int mode) => new Tap(this, hardware.OpenSpi(bus, selectPin, clockHz, mode));

    public IInputPin OpenInput(int pin, bool pullUp) => new Tap(this, hardware.OpenInput(pin, pullUp));

    public IOutputPin OpenOutput(int pin, bool high) => new Tap(this, hardware.OpenOutput(pin, high));

    public IPwmOutput OpenPwm(int pin, int frequencyHz) => new Tap(this, hardware.OpenPwm(pin, frequencyHz));

    public II2cDevice OpenI2c(I2cBus bus, int address) => throw new NotSupportedException();

    public ISerialLine OpenSerial(Uart uart) => throw new NotSupportedException();

    public IAnalogInput OpenAnalog(int pin) => throw new NotSupportedException();

    private sealed class Tap(BusRecorder recorder, object part) : ISpiDevice, IInputPin, IOutputPin, IPwmOutput
    {
        public bool IsHigh()
        {
            bool high = ((IInputPin)part).IsHigh();
            recorder.Add(high ? BusCall.PinHigh : BusCall.PinLow);
            return high;
        }

        public void Write(bool high)
        {
            ((IOutputPin)part).Write(high);
            recorder.Add(high ? BusCall.WriteHigh : BusCall.WriteLow);
        }

        public void Transfer(byte[] write, byte[] read, int readOffset, int count)
        {
            recorder.Add(BusCall.Transfer, count, Crc32.Append(0, write, 0, count));
            ((ISpiDevice)part).Transfer(write, read, readOffset, count);
            recorder._transcript.AddRange(read.AsSpan(readOffset, count));
        }

        public void SetPulse(int widthUs) => recorder.Add(BusCall.Pulse, widthUs);
    }

    private void Add(BusCall call, params ReadOnlySpan<int> numbers)
    {
        _transcript.Add((byte)call);
        foreach (int number in numbers)
        {
            uint rest = (uint)number;
            for (; rest >= 0x80; rest >>= 7)
            {
                _transcript.Add((byte)(rest | 0x80));
            }

            _transcript.Add((byte)rest);
        }
    }
}
