using System.Buffers.Binary;
using System.Collections.Concurrent;
using EmgForce.Binary;
using EmgForce.Link;

namespace EmgForce.Client;

/// <summary>Pairs requests with replies, and repeats a request until it is answered or its time is up.</summary>
internal sealed class Connection : IDisposable
{
    private const int RepeatMs = 300;
    private const int BusyPauseMs = 100;
    private const int PreambleBytes = 1 + Protocol.TokenBytes;

    // The board checks a whole model in its interpreter before it answers these.
    private const int SlowRequestFactor = 6;

    // An armed board reads little of a flooded line. At 460,800 baud, this many stops outlast the gap between two of its reads.
    private const int StopBurst = 256;

    private readonly string _port;
    private readonly TimeSpan _timeout;
    private readonly TelemetryQueue _telemetry;
    private readonly ConcurrentDictionary<(int Type, int Sequence), TaskCompletionSource<byte[]?>> _waiting = new();
    private readonly Lock _oneToken = new();
    private readonly Wire _wire;
    private int _sequence = Random.Shared.Next();
    private int _stops;
    private volatile int _token;
    private volatile string? _failure;

    public Connection(Stream stream, string port, TimeSpan timeout, TelemetryQueue telemetry)
    {
        (_port, _timeout, _telemetry) = (port, timeout, telemetry);
        _wire = new Wire(stream, OnFrame, () => Fail(LinkMessages.Lost(port)));
    }

    public int DamagedMessages => _wire.Damaged;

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
                    ? throw new InputException("The limb was stopped in the meantime, so the request was dropped.")
                    : payload;
            });
        }
    }

    /// <summary>Sends once, and ignores the reply.</summary>
    public void Tell(MessageType type, byte[] fields) => _wire.Send(Frame(type, NextSequence(), fields));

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
        _wire.Dispose();
    }

    private static long Deadline(TimeSpan within) => Environment.TickCount64 + (long)within.TotalMilliseconds;

    private static byte[] Frame(MessageType type, int sequence, byte[] payload)
    {
        var frame = new MessageWriter(payload.Length, new ManagedChecksum());
        frame.Begin((int)type);
        frame.WriteBytes(payload, 0, payload.Length);
        frame.Seal(sequence);
        return frame.Bytes;
    }

    private int NextSequence() => Interlocked.Increment(ref _sequence) & ushort.MaxValue;

    // A stale token or a busy board means that nothing was done, so the request can be made anew.
    private ByteReader Insist(MessageType type, Func<byte[]> payload)
    {
        long deadlineMs = Deadline(type is MessageType.Commit or MessageType.Rollback ? SlowRequestFactor * _timeout : _timeout);
        while (true)
        {
            byte[] reply = Exchange(type, payload(), deadlineMs) ?? throw new InputException(LinkMessages.NoAnswer(_port));
            var result = (Result)reply[0];
            var fields = new ByteReader(reply, PreambleBytes, reply.Length - PreambleBytes);
            if (result == Result.Done)
            {
                return fields;
            }

            if (result is not (Result.StaleToken or Result.Busy) || Environment.TickCount64 >= deadlineMs)
            {
                throw new InputException(Decode(fields, reason => LinkMessages.Refusal(_port, type, result, reason)));
            }

            Thread.Sleep(result == Result.Busy ? BusyPauseMs : 0);
        }
    }

    private byte[]? Exchange(MessageType type, byte[] payload, long deadlineMs)
    {
        (int Type, int Sequence) key = ((int)type | Protocol.ReplyBit, NextSequence());
        byte[] frame = Frame(type, key.Sequence, payload);
        Task<byte[]?> reply = (_waiting[key] = new TaskCompletionSource<byte[]?>()).Task;
        byte[] repeat = type == MessageType.Stop ? [.. Enumerable.Repeat(frame, StopBurst).SelectMany(copy => copy)] : frame;
        for (byte[] next = frame; _failure is null && !reply.IsCompleted && Environment.TickCount64 < deadlineMs; next = repeat)
        {
            _wire.Send(next);
            if (!reply.Wait(RepeatMs))
            {
                _wire.Unblock();
            }
        }

        _waiting.TryRemove(key, out _);
        byte[]? answer = reply.IsCompleted ? reply.Result : null;
        return answer is null && _failure is { } failure ? throw new InputException(failure) : answer;
    }

    private void OnFrame(MessageReader frame)
    {
        byte[] payload = frame.Bytes[frame.PayloadAt..(frame.PayloadAt + frame.Length)];
        if (frame.Version != Protocol.Version)
        {
            Fail(LinkMessages.OtherVersion(_port, frame.Version));
        }
        else if (frame.Type is >= (int)MessageType.Samples and < Protocol.ReplyBit)
        {
            _telemetry.Add((MessageType)frame.Type, payload);
        }
        else if (payload.Length >= PreambleBytes && _waiting.TryRemove((frame.Type, frame.Sequence), out var waiting))
        {
            _token = BinaryPrimitives.ReadInt32LittleEndian(payload.AsSpan(1));
            if (frame.Type == ((int)MessageType.Bench | Protocol.ReplyBit) && payload[0] == (int)Result.Done)
            {
                _telemetry.Clear();
            }

            waiting.TrySetResult(payload);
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
