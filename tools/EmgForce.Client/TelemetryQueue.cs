using EmgForce.Binary;
using EmgForce.Link;

namespace EmgForce.Client;

/// <summary>Telemetry waiting to be read. It is decoded on the way out, so what a slow reader loses shows as a gap.</summary>
internal sealed class TelemetryQueue(TimeProvider time)
{
    // Over a minute of the fastest board, in at most 16 MB.
    private const int Capacity = 16_384;

    private readonly Queue<(MessageType Type, byte[] Payload)> _messages = new();
    private TelemetryDecoder _decoder = new();
    private string? _failure;

    public void Add(MessageType type, byte[] payload) => Change(() =>
    {
        if (_messages.Count == Capacity)
        {
            _messages.Dequeue();
        }

        _messages.Enqueue((type, payload));
    });

    public void Clear() => Change(() =>
    {
        _messages.Clear();
        _decoder = new TelemetryDecoder();
    });

    public void Fail(string message) => Change(() => _failure ??= message);

    public Telemetry? Next(TimeSpan timeout, CancellationToken cancel)
    {
        long deadlineMs = timeout == Timeout.InfiniteTimeSpan ? long.MaxValue
            : time.NowMs() + (long)timeout.TotalMilliseconds;
        using CancellationTokenRegistration waking = cancel.Register(() => Change(() => { }));
        lock (_messages)
        {
            while (true)
            {
                while (_messages.TryDequeue(out var message))
                {
                    if (Decode(message.Type, message.Payload) is { } telemetry)
                    {
                        return telemetry;
                    }
                }

                if (_failure is not null)
                {
                    throw new InputException(_failure);
                }

                long leftMs = deadlineMs - time.NowMs();
                if (leftMs <= 0 || cancel.IsCancellationRequested)
                {
                    return null;
                }

                TimeSpan left = TimeSpan.FromMilliseconds(Math.Min(leftMs, int.MaxValue));
                using ITimer alarm = time.CreateTimer(_ => Change(() => { }), null, left, Timeout.InfiniteTimeSpan);
                Monitor.Wait(_messages, left);
            }
        }
    }

    private Telemetry? Decode(MessageType type, byte[] payload)
    {
        try
        {
            return _decoder.Read(type, new ByteReader(payload, 0, payload.Length));
        }
        catch (BadDataException)
        {
            // Like a message lost on the wire, it leaves a gap.
            return null;
        }
    }

    private void Change(Action change)
    {
        lock (_messages)
        {
            change();
            Monitor.PulseAll(_messages);
        }
    }
}
