using System.Collections.Concurrent;
using System.Net.Sockets;

namespace EmgForce.Client;

/// <summary>
/// Moves bytes over a stream, on threads of its own: once a serial port's far end has gone, a write or a close can
/// hang, and that must not hang the caller.
/// </summary>
internal sealed class Wire : IDisposable
{
    private const int MaxWaitingFrames = 16;
    private static readonly TimeSpan CloseLimit = TimeSpan.FromSeconds(1);

    private readonly Action<ReadOnlySpan<byte>> _received;
    private readonly Action _lost;
    private readonly BlockingCollection<byte[]> _outgoing = new(MaxWaitingFrames);
    private readonly Thread _writer;

    public Wire(Stream stream, Action<ReadOnlySpan<byte>> received, Action lost)
    {
        (Stream, _received, _lost) = (stream, received, lost);
        _writer = Start(WriteAll);
        Start(ReadAll);
    }

    public Stream Stream { get; }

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

    public void Dispose()
    {
        lock (_outgoing)
        {
            _outgoing.CompleteAdding();
        }

        _writer.Join(CloseLimit);
        if (Stream is NetworkStream)
        {
            Stream.Dispose();
        }
        else
        {
            Start(Stream.Dispose).Join(CloseLimit);
        }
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
            Stream.Write(frame);
        }
    }

    private void ReadAll()
    {
        byte[] buffer = new byte[4096];
        for (int count; (count = Stream.Read(buffer, 0, buffer.Length)) > 0;)
        {
            _received(buffer.AsSpan(0, count));
        }

        _lost();
    }
}
