using System;
using EmgForce.Devices.Buses;
using EmgForce.Link;

namespace EmgForce.Control.Linking;

/// <summary>Whole frames wait here, and leave no faster than the UART's FIFO drains, so that no write blocks.</summary>
internal sealed class TransmitQueue
{
    private const int FifoBytes = 128;

    // Waiting for an empty FIFO saves bus calls. Only under a backlog is it topped up early, to keep the wire busy.
    private const int BacklogBytes = 512;
    private const int TopUpAtBytes = 48;
    private const int ReplyReserveBytes = 768;

    /// <summary>When <see cref="Send"/> can next do something.</summary>
    public long SendAtUs = long.MaxValue;
    public int Dropped;

    private readonly ISerialLine _line;
    private readonly IClock _clock;
    private readonly byte[] _ring;
    private readonly int _byteNs;
    private int _start;
    private int _count;
    private int _sequence;
    private long _drainedAtUs;

    public TransmitQueue(ISerialLine line, IClock clock, int baud, int maxTelemetryBytes)
    {
        _line = line;
        _clock = clock;
        _byteNs = (int)(10_000_000_000L / baud) + 1;

        // A fifth of a second of the wire at most, since a reply waits behind it, but always room for the longest frame.
        const int Least = Protocol.OverheadBytes + Protocol.MaxPayload;
        int telemetryBytes = baud / 50 < maxTelemetryBytes ? baud / 50 : maxTelemetryBytes;
        _ring = new byte[(telemetryBytes > Least ? telemetryBytes : Least) + ReplyReserveBytes];
    }

    /// <summary>Seals and queues a frame. A dropped one uses up its sequence number too.</summary>
    public void AddTelemetry(MessageWriter frame)
    {
        _sequence++;
        if (_count + frame.End + Protocol.ChecksumBytes + ReplyReserveBytes > _ring.Length)
        {
            Dropped++;
            return;
        }

        frame.Seal(_sequence);
        Add(frame);
    }

    /// <summary>Queues a sealed frame, which may use the room that telemetry must leave.</summary>
    public void Add(MessageWriter frame)
    {
        byte[] ring = _ring;
        int length = frame.End;
        if (_count + length > ring.Length)
        {
            Dropped++;
            return;
        }

        if (_count == 0)
        {
            _start = 0;
            SendAtUs = _drainedAtUs;
        }

        int at = (_start + _count) % ring.Length;
        int first = ring.Length - at;
        Array.Copy(frame.Bytes, 0, ring, at, length < first ? length : first);
        if (length > first)
        {
            Array.Copy(frame.Bytes, first, ring, 0, length - first);
        }

        _count += length;
    }

    /// <summary>Writes what the FIFO has room for. Call it from <see cref="SendAtUs"/> on.</summary>
    public void Send(long nowUs)
    {
        int start = _start;
        int count = nowUs >= _drainedAtUs ? FifoBytes : FifoBytes - 1 - (int)((_drainedAtUs - nowUs) * 1000 / _byteNs);
        count = count < _count ? count : _count;
        count = count < _ring.Length - start ? count : _ring.Length - start;
        _line.Write(_ring, start, count);
        _start = (start + count) % _ring.Length;
        _count -= count;

        // The bytes entered the FIFO at some time during the call, so count from its end.
        long writtenUs = _clock.NowUs();
        _drainedAtUs = (writtenUs > _drainedAtUs ? writtenUs : _drainedAtUs) + ((long)count * _byteNs / 1000) + 1;
        SendAtUs = _count == 0 ? long.MaxValue
            : _count < BacklogBytes ? _drainedAtUs
            : _drainedAtUs - ((long)TopUpAtBytes * _byteNs / 1000);
    }
}
