using EmgForce.Binary;
using EmgForce.Devices.Buses;
using EmgForce.NanoProbe;

namespace EmgForce.Tests.Nano;

/// <summary>Stands in front of simulated hardware, and writes what <see cref="Playback"/> reads.</summary>
internal sealed class BusRecorder(IClock clock, ISpiDevice spi, IInputPin input, IOutputPin output)
    : IClock, ISpiDevice, IInputPin, IOutputPin, IPwmOutput
{
    private readonly List<byte> _transcript = [];
    private long _lastUs;

    public byte[] ToArray() => [.. _transcript];

    public long NowUs()
    {
        long nowUs = clock.NowUs();
        Add(BusCall.Clock, checked((int)(nowUs - _lastUs)));
        return _lastUs = nowUs;
    }

    public bool IsHigh()
    {
        bool high = input.IsHigh();
        Add(high ? BusCall.PinHigh : BusCall.PinLow);
        return high;
    }

    public void Write(bool high)
    {
        output.Write(high);
        Add(high ? BusCall.WriteHigh : BusCall.WriteLow);
    }

    public void Transfer(byte[] write, byte[] read, int readOffset, int count)
    {
        Add(BusCall.Transfer, count, Crc32.Append(0, write, 0, count));
        spi.Transfer(write, read, readOffset, count);
        _transcript.AddRange(read.AsSpan(readOffset, count));
    }

    public void SetPulse(int widthUs) => Add(BusCall.Pulse, widthUs);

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
