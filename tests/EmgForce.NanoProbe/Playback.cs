using System;
using EmgForce.Binary;
using EmgForce.Devices.Buses;

namespace EmgForce.NanoProbe;

/// <summary>The byte that begins each entry of a transcript.</summary>
public enum BusCall
{
    /// <summary>Then the microseconds since the last such entry.</summary>
    Clock,
    PinLow,
    PinHigh,
    WriteLow,
    WriteHigh,

    /// <summary>Then the count, the CRC of the bytes sent, and the bytes received.</summary>
    Transfer,

    /// <summary>Then the width.</summary>
    Pulse,
}

/// <summary>
/// Stands in for all the hardware. It answers as the transcript says, and throws as soon as the code asks or sends
/// something else than it did when that was recorded. Numbers take 7 bits a byte, lowest first.
/// </summary>
public sealed class Playback(byte[] transcript) : IHardware, IClock, ISpiDevice, IInputPin, IOutputPin, IPwmOutput
{
    private int _at;
    private long _nowUs;

    public bool IsOver => _at == transcript.Length;

    public IClock Clock => this;

    public IStorage Storage => throw new NotSupportedException();

    public IChecksum Checksum { get; } = new ManagedChecksum();

    public ISpiDevice OpenSpi(SpiBus bus, int selectPin, int clockHz, int mode) => this;

    public IInputPin OpenInput(int pin, bool pullUp) => this;

    public IOutputPin OpenOutput(int pin, bool high) => this;

    public IPwmOutput OpenPwm(int pin, int frequencyHz) => this;

    public II2cDevice OpenI2c(I2cBus bus, int address) => throw new NotSupportedException();

    public ISerialLine OpenSerial(Uart uart) => throw new NotSupportedException();

    public IAnalogInput OpenAnalog(int pin) => throw new NotSupportedException();

    public long NowUs()
    {
        Expect((int)BusCall.Clock, transcript[_at++]);
        return _nowUs += ReadNumber();
    }

    public bool IsHigh()
    {
        int call = transcript[_at++];
        Expect(call == (int)BusCall.PinHigh ? call : (int)BusCall.PinLow, call);
        return call == (int)BusCall.PinHigh;
    }

    public void Write(bool high) => Expect((int)(high ? BusCall.WriteHigh : BusCall.WriteLow), transcript[_at++]);

    public void Transfer(byte[] write, byte[] read, int readOffset, int count)
    {
        Expect((int)BusCall.Transfer, transcript[_at++]);
        Expect(count, ReadNumber());
        Expect(Crc32.Append(0, write, 0, count), ReadNumber());
        Array.Copy(transcript, _at, read, readOffset, count);
        _at += count;
    }

    public void SetPulse(int widthUs)
    {
        Expect((int)BusCall.Pulse, transcript[_at++]);
        Expect(widthUs, ReadNumber());
    }

    private int ReadNumber()
    {
        int value = 0, next = 0x80;
        for (int shift = 0; next >= 0x80; shift += 7)
        {
            next = transcript[_at++];
            value |= (next & 0x7F) << shift;
        }

        return value;
    }

    private void Expect(int actual, int recorded)
    {
        if (actual != recorded)
        {
            throw new InvalidOperationException(
                "Before byte " + _at + " the transcript has " + recorded + ", but the code gave " + actual + ".");
        }
    }
}
