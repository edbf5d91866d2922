using System.Buffers.Binary;
using System.Collections.Concurrent;
using EmgForce.Binary;
using EmgForce.Boards.Sharing;
using EmgForce.Link;

namespace EmgForce.Client;

/// <summary>Pairs requests with replies, and repeats a request until it is answered or its time is up.</summary>
internal sealed class Connection : IDisposable
{
    private const int BusyPauseMs = 100;

    // The board checks a whole model in its interpreter before it answers these.
    private const int SlowRequestFactor = 6;

    // An armed board reads little of a flooded line. At 460,800 baud, this many stops outlast the gap between two of its reads.
    private const int StopBurst = 256;

    private readonly string _port;
    private readonly TimeSpan _timeout;
    private readonly TimeProvider _time;
    private readonly TelemetryQueue _telemetry;
    private readonly ConcurrentDictionary<(MessageType Request, int Sequence), TaskCompletionSource<byte[]?>> _waiting = new();
    private readonly Lock _oneToken = new();
    private readonly Lock _rewiring = new();
    private readonly LinkFrameReader _reader = new(Protocol.MaxPayload);
    private volatile Wire _wire;
    private volatile byte[]? _subscription;
    private int _sequence = Random.Shared.Next();
    private int _stops;
    private volatile int _token;
    private volatile string? _failure;

    public Connection(Stream stream, string port, TimeSpan timeout, TelemetryQueue telemetry, TimeProvider time)
    {
        (_port, _timeout, _telemetry, _time) = (port, timeout, telemetry, time);
        lock (_rewiring)
        {
            _wire = new Wire(stream, Hear, () => OnLost(stream));
        }
    }

    public int DamagedMessages => _reader.Damaged;

    /// <summary>Returns the reply's own fields, or throws its refusal.</summary>
    public ByteReader Ask(MessageType type, byte[] fields)
    {
        int stops = type == MessageType.Stop ? Interlocked.Increment(ref _stops) : Volatile.Read(ref _stops);
        if (!Protocol.NeedsToken(type))
        {
            return Insist(type, () => fields);
        }

        lock (_oneToken)
        {
            return Insist(type, () =>
            {
                // Read first: a token that is older than a stop is refused by the board, and a newer one is caught here.
                byte[] payload = [0, 0, 0, 0, .. fields];
                BinaryPrimitives.WriteInt32LittleEndian(payload, _token);
                return type is MessageType.Arm or MessageType.Jog && Volatile.Read(ref _stops) != stops
                    ? throw new InputException(LinkMessages.Overtaken(_port))
                    : payload;
            });
        }
    }

    /// <summary>Sends once, and ignores the reply.</summary>
    public void Tell(MessageType type, byte[] fields) => _wire.Send(Frame(type, fields).ToBytes());

    public bool Answers(MessageType request, TimeSpan within) => Exchange(request, [], Deadline(within)) is not null;

    public TResult Decode<TSource, TResult>(TSource reply, Func<TSource, TResult> read)
    {
        try
        {
            return read(reply);
        }
        catch (BadDataException problem)
        {
            throw new InputException(LinkMessages.Unreadable(_port, problem.Message), problem);
        }
    }

    public void Dispose()
    {
        Fail($"The link to {_port} has been closed.");
        lock (_rewiring)
        {
            _wire.Dispose();
        }
    }

    private long Deadline(TimeSpan within) => _time.NowMs() + (long)within.TotalMilliseconds;

    private LinkFrame Frame(MessageType type, byte[] payload)
    {
        _subscription = type == MessageType.Subscribe ? payload : _subscription;
        return new LinkFrame(type, (ushort)Interlocked.Increment(ref _sequence), payload);
    }

    // A stale token or a busy board means that nothing was done, so the request can be made anew.
    private ByteReader Insist(MessageType type, Func<byte[]> payload)
    {
        long deadlineMs = Deadline(type is MessageType.Commit or MessageType.Rollback ? SlowRequestFactor * _timeout : _timeout);
        while (true)
        {
            byte[] reply = Exchange(type, payload(), deadlineMs) ?? throw new InputException(LinkMessages.NoAnswer(_port));
            var result = (Result)reply[0];
            var fields = new ByteReader(reply, LinkFrame.PreambleBytes, reply.Length - LinkFrame.PreambleBytes);

            // A board that is too old to know this request has nothing to say, like one that measures nothing.
            if (result == Result.Done || (result == Result.UnknownRequest && type == MessageType.Speed))
            {
                return fields;
            }

            if (result is not (Result.StaleToken or Result.Busy) || _time.NowMs() >= deadlineMs)
            {
                throw new InputException(Decode(fields, reason => LinkMessages.Refusal(_port, type, result, reason)));
            }

            if (result == Result.Busy)
            {
                _time.Wait(Task.Delay(Timeout.Infinite), BusyPauseMs);
            }
        }
    }

    private byte[]? Exchange(MessageType type, byte[] payload, long deadlineMs)
    {
        LinkFrame request = Frame(type, payload);
        (MessageType, int) key = (type, request.Sequence);
        byte[] frame = request.ToBytes();
        Task<byte[]?> reply = (_waiting[key] = new TaskCompletionSource<byte[]?>()).Task;
        byte[] repeat = type == MessageType.Stop ? [.. Enumerable.Repeat(frame, StopBurst).SelectMany(copy => copy)] : frame;
        for (byte[] next = frame; _failure is null && !reply.IsCompleted && _time.NowMs() < deadlineMs; next = repeat)
        {
            _wire.Send(next);
            if (!_time.Wait(reply, Multiplexer.RepeatMs))
            {
                Hear([]);
            }
        }

        _waiting.TryRemove(key, out _);
        byte[]? answer = reply.IsCompleted ? reply.Result : null;
        return answer is not null || (_failure is null && !reply.IsCompleted) ? answer
            : throw new InputException(_failure ?? LinkMessages.HolderEnded(_port));
    }

    private void Hear(ReadOnlySpan<byte> bytes)
    {
        lock (_reader)
        {
            _reader.Read(bytes, _time.NowMs()).ForEach(OnFrame);
        }
    }

    private void OnFrame(LinkFrame frame)
    {
        var request = (MessageType)((int)frame.Type & ~Protocol.ReplyBit);
        if (frame.Version != Protocol.Version)
        {
            Fail(LinkMessages.OtherVersion(_port, frame.Version));
        }
        else if (!frame.IsRequest && !frame.IsReply)
        {
            _telemetry.Add(frame.Type, frame.Payload);
        }
        else if (frame is { IsReply: true, Payload.Length: >= LinkFrame.PreambleBytes }
            && _waiting.TryRemove((request, frame.Sequence), out var waiting))
        {
            _token = BinaryPrimitives.ReadInt32LittleEndian(frame.Payload.AsSpan(1));
            if (request == MessageType.Bench && frame.Payload[0] == (int)Result.Done)
            {
                _telemetry.Clear();
            }

            waiting.TrySetResult(frame.Payload);
        }
    }

    // Both of a wire's threads may report its loss, and so may its disposal.
    private void OnLost(Stream lost)
    {
        if (_failure is not null)
        {
            return;
        }

        lock (_rewiring)
        {
            if (lost != _wire.Stream || _failure is not null)
            {
                return;
            }

            if ((lost as SharedPort)?.Rejoin() is not { } stream)
            {
                Fail(LinkMessages.Lost(_port));
                return;
            }

            // The next holder cannot know whether such a request was carried out, so it is not repeated.
            foreach (var open in _waiting.Where(open => Protocol.NeedsToken(open.Key.Request)))
            {
                open.Value.TrySetResult(null);
            }

            Wire old = _wire;
            _wire = new Wire(stream, Hear, () => OnLost(stream));
            Task.Run(old.Dispose);
        }

        if (_subscription is { } streams)
        {
            Tell(MessageType.Subscribe, streams);
        }
    }

    private void Fail(string message)
    {
        _failure ??= message;
        _telemetry.Fail(_failure);
        foreach (TaskCompletionSource<byte[]?> waiting in _waiting.Values)
        {
            waiting.TrySetResult(null);
        }
    }
}
