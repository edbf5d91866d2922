using System.Collections.Concurrent;
using EmgForce.Binary;
using EmgForce.Link;

namespace EmgForce.Client;

/// <summary>
/// Moves frames over a stream, on threads of its own: once a serial port's far end has gone, a write or a close can
/// hang, and that must not hang the caller.
/// </summary>
internal sealed class Wire : IDisposable
{
    private const int MaxWaitingFrames = 16;
    private const int SilenceMs = 200;
    private static readonly TimeSpan CloseLimit = TimeSpan.FromSeconds(1);

    private readonly Stream _stream;
    private readonly Action<MessageReader> _received;
    private readonly Action _lost;
    private readonly MessageReader _reader = new(Protocol.MaxPayload, new ManagedChecksum());
    private readonly BlockingCollection<byte[]> _outgoing = new(MaxWaitingFrames);
    private readonly Thread _writer;

    // Guards the reader, which is fed from a buffer of its own so that no lock is held during a read.
    private readonly Lock _reading = new();
    private long _heardAtMs;

    public Wire(Stream stream, Action<MessageReader> received, Action lost)
    {
        (_stream, _received, _lost) = (stream, received, lost);
        _writer = Start(WriteAll);
        Start(ReadAll);
    }

    public int Damaged => _reader.Damaged;

    /// <summary>Never waits. A frame that cannot go is as good as lost on the wire.</summary>
    public void Send(byte[] frame)
    {
        lock (_outgoing)
        {
            if (!_outgoing.IsAddingCompleted)
            {
                _outgoing.TryAdd(frame);
            }
        }
    }

    /// <summary>Stops waiting for the rest of a frame once the line is silent, since a reply may lie behind its stump.</summary>
    public void Unblock()
    {
        lock (_reading)
        {
            if (Environment.TickCount64 - _heardAtMs >= SilenceMs)
            {
                _reader.Abandon();
                Drain();
            }
        }
    }

    public void Dispose()
    {
        lock (_outgoing)
        {
            _outgoing.CompleteAdding();
        }

        _writer.Join(CloseLimit);
        Start(_stream.Dispose).Join(CloseLimit);
    }

    private Thread Start(Action work)
    {
        var thread = new Thread(() =>
        {
            try
            {
                work();
            }
            catch (Exception problem) when (problem is IOException or InvalidOperationException or OperationCanceledException
                or UnauthorizedAccessException or TimeoutException)
            {
                _lost();
            }
        })
        { IsBackground = true, Name = nameof(Wire) };
        thread.Start();
        return thread;
    }

    private void WriteAll()
    {
        foreach (byte[] frame in _outgoing.GetConsumingEnumerable())
        {
            _stream.Write(frame);
        }
    }

    private void ReadAll()
    {
        byte[] buffer = new byte[4096];
        for (int count; (count = _stream.Read(buffer, 0, buffer.Length)) > 0;)
        {
            lock (_reading)
            {
                _heardAtMs = Environment.TickCount64;
                for (int at = 0, part; at < count; at += part)
                {
                    part = Math.Min(_reader.MakeRoom(), count - at);
                    Array.Copy(buffer, at, _reader.Bytes, _reader.End, part);
                    _reader.Added(part);
                    Drain();
                }
            }
        }

        _lost();
    }

    private void Drain()
    {
        while (!_reader.Starved)
        {
            if (_reader.Scan(_reader.Bytes.Length))
            {
                _received(_reader);
            }
        }
    }
}
