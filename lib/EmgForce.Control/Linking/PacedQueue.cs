using System;
using EmgForce.Devices.Buses;
using EmgForce.Link;

namespace EmgForce.Control.Linking;

/// <summary>Whole frames wait here, and leave no faster than the UART's FIFO drains, so that no write blocks.</summary>
internal sealed class PacedQueue : TransmitQueue
{
    private const int FifoBytes = 128;

    // Waiting for an empty FIFO saves bus calls. Only under a backlog is it topped up early, to keep the wire busy.
    private const int BacklogBytes = 512;
    private const int TopUpAtBytes = 48;

    private readonly ISerialLine _line;
    private readonly IClock _clock;
    private readonly byte[] _bytes;
    private readonly int _byteNs;
    private readonly long _fifoUs;

    // The bytes that wait. They never wrap, so that every write can be a full one.
    private int _start;
    private int _end;
    private long _drainedAtUs;

    public PacedQueue(ISerialLine line, IClock clock, int baud, int maxTelemetryBytes)
    {
        _line = line;
        _clock = clock;
        _byteNs = (int)(10_000_000_000L / baud) + 1;
        _fifoUs = WireUs(FifoBytes);
        _bytes = new byte[TelemetryBytes(baud, maxTelemetryBytes) + ReplyReserveBytes];
    }

    public override void AddTelemetry(MessageWriter frame)
    {
        Sequence++;
        if (_end - _start + frame.End > _bytes.Length - (Protocol.ChecksumBytes + ReplyReserveBytes))
        {
            Dropped++;
            return;
        }

        frame.Seal(Sequence);
        Add(frame);
    }

    public override void Add(MessageWriter frame)
    {
        int length = frame.End;
        if (_end == 0)
        {
            SendAtUs = _drainedAtUs;
        }

        if (_end + length > _bytes.Length)
        {
            if (_end - _start + length > _bytes.Length)
            {
                Dropped++;
                return;
            }

            _end -= _start;
            Array.Copy(_bytes, _start, _bytes, 0, _end);
            _start = 0;
        }

        Array.Copy(frame.Bytes, 0, _bytes, _end, length);
        _end += length;
    }

    /// <summary>Writes what the FIFO has room for.</summary>
    public override long Send(long nowUs)
    {
        int start = _start, waiting = _end - start;
        int count = nowUs >= _drainedAtUs ? FifoBytes : FifoBytes - 1 - (int)((_drainedAtUs - nowUs) * 1000 / _byteNs);
        if (count > waiting)
        {
            count = waiting;
        }

        _line.Write(_bytes, start, count);

        // The bytes entered the FIFO at some time during the call, so count from its end.
        long drainedAtUs = _clock.NowUs();
        if (drainedAtUs < _drainedAtUs)
        {
            drainedAtUs = _drainedAtUs;
        }

        _drainedAtUs = drainedAtUs += count == FifoBytes ? _fifoUs : WireUs(count);
        if (count == waiting)
        {
            _start = _end = 0;
            return SendAtUs = long.MaxValue;
        }

        _start = start + count;
        return SendAtUs = waiting - count < BacklogBytes ? drainedAtUs : drainedAtUs - ((long)TopUpAtBytes * _byteNs / 1000);
    }

    private long WireUs(int bytes) => ((long)bytes * _byteNs / 1000) + 1;
}
