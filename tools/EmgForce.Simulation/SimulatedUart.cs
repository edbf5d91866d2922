using EmgForce.Devices.Buses;

namespace EmgForce.Simulation;

/// <summary>The processor's end of an 8N1 line in virtual time. For one thread at a time.</summary>
internal sealed class SimulatedUart : ISerialLine
{
    public const int FifoBytes = 128;

    /// <summary>What the far end keeps unread, as a desktop's driver does.</summary>
    private const int FarBufferBytes = 1 << 16;

    private readonly VirtualClock _clock;
    private readonly int _receiveBufferBytes;
    private readonly Wire _out;
    private readonly Wire _in;
    private readonly Queue<byte> _received = new();

    public SimulatedUart(VirtualClock clock, int baud, int receiveBufferBytes = 256)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(baud);
        _clock = clock;
        _receiveBufferBytes = receiveBufferBytes;
        ByteUs = 10e6 / baud;
        _out = new Wire(ByteUs);
        _in = new Wire(ByteUs);
        Far = new FarEnd(this);
    }

    /// <summary>The other end. Its writes never block: they queue for the wire.</summary>
    public ISerialLine Far { get; }

    public double ByteUs { get; }

    /// <summary>Writes that did not fit the FIFO, each of which moved the clock on until it did.</summary>
    public int BlockedWrites { get; private set; }

    /// <summary>Bytes lost because the receive buffer was full.</summary>
    public long OverrunBytes { get; private set; }

    /// <summary>Bytes that the far end has written and that are not yet off the wire.</summary>
    public int IncomingBytes => _in.Unsent(_clock.NowUs());

    /// <summary>Lets a simulated device catch up before the processor uses the line.</summary>
    internal Action? BeforeUse { get; set; }

    public int Read(byte[] bytes, int offset, int count)
    {
        Span<byte> into = bytes.AsSpan(offset, count);
        BeforeUse?.Invoke();
        Deliver();
        int read = 0;
        while (read < count && _received.TryDequeue(out byte value))
        {
            into[read++] = value;
        }

        return read;
    }

    public void Write(byte[] bytes, int offset, int count)
    {
        BeforeUse?.Invoke();
        _out.Put(bytes.AsSpan(offset, count), _clock.NowUs());
        if (_out.Unsent(_clock.NowUs()) > FifoBytes)
        {
            BlockedWrites++;
            _clock.AdvanceTo((long)Math.Ceiling(_out.IdleAtUs - (FifoBytes * ByteUs)));
        }

        while (_out.Bytes.Count > FarBufferBytes)
        {
            _out.Bytes.Dequeue();
        }
    }

    /// <summary>Sends from a queue that another core drains, unless more than the limit would then be waiting.</summary>
    internal bool TryQueue(ReadOnlySpan<byte> bytes, int limit)
    {
        if (_out.Unsent(_clock.NowUs()) + bytes.Length > limit)
        {
            return false;
        }

        _out.Put(bytes, _clock.NowUs());
        return true;
    }

    /// <summary>The next byte to have reached the far end, and when its stop bit ended.</summary>
    internal bool TryTake(out byte value, out double atUs) => _out.TryTake(_clock.NowUs(), out value, out atUs);

    /// <summary>Sends from the far end, from a time that may have passed. Returns when the last byte ends.</summary>
    internal double Answer(ReadOnlySpan<byte> bytes, double fromUs)
    {
        Deliver();
        _in.Put(bytes, fromUs);
        return _in.IdleAtUs;
    }

    private void Deliver()
    {
        while (_in.TryTake(_clock.NowUs(), out byte value, out _))
        {
            if (_received.Count < _receiveBufferBytes)
            {
                _received.Enqueue(value);
            }
            else
            {
                OverrunBytes++;
            }
        }
    }

    private sealed class Wire(double byteUs)
    {
        public Queue<(byte Value, double AtUs)> Bytes { get; } = new();

        public double IdleAtUs { get; private set; }

        public int Unsent(long nowUs) => (int)Math.Max(0, Math.Ceiling(((IdleAtUs - nowUs) / byteUs) - 1e-3));

        public void Put(ReadOnlySpan<byte> bytes, double fromUs)
        {
            IdleAtUs = Math.Max(IdleAtUs, fromUs);
            foreach (byte value in bytes)
            {
                IdleAtUs += byteUs;
                Bytes.Enqueue((value, IdleAtUs));
            }
        }

        public bool TryTake(long nowUs, out byte value, out double atUs)
        {
            bool arrived = Bytes.TryPeek(out (byte Value, double AtUs) next) && next.AtUs <= nowUs;
            (value, atUs) = arrived ? Bytes.Dequeue() : default;
            return arrived;
        }
    }

    private sealed class FarEnd(SimulatedUart uart) : ISerialLine
    {
        public int Read(byte[] bytes, int offset, int count)
        {
            int read = 0;
            while (read < count && uart.TryTake(out byte value, out _))
            {
                bytes[offset + read++] = value;
            }

            return read;
        }

        public void Write(byte[] bytes, int offset, int count) => uart.Answer(bytes.AsSpan(offset, count), uart._clock.NowUs());
    }
}
