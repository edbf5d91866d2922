using EmgForce.Boards.Sharing;
using EmgForce.Link;
using EmgForce.Tests.Link;

namespace EmgForce.Tests.Sharing;

/// <summary>
/// A client of a multiplexer that repeats and asks anew as the protocol says, in virtual time. It has no thread: whatever
/// awaits its tasks runs inside <see cref="Poll"/>.
/// </summary>
internal sealed class VirtualClient(Multiplexer multiplexer, Func<long> clockMs)
{
    private const int PatienceMs = 5000, BusyPauseMs = 100;

    private readonly Session _session = multiplexer.Connect();
    private readonly LinkFrameReader _reader = new(Protocol.MaxPayload);
    private readonly List<(Func<bool> IsDue, TaskCompletionSource Wake)> _sleepers = [];
    private byte[] _token = new byte[Protocol.TokenBytes];
    private int _sequence;

    /// <summary>Replies and telemetry.</summary>
    public List<Message> Heard { get; } = [];

    public List<LinkFrame> Sent { get; } = [];

    public long SentAtMs { get; private set; }

    /// <summary>As a suspended program: it neither reads nor sends.</summary>
    public bool Frozen { get; set; }

    public void Leave()
    {
        Frozen = true;
        multiplexer.Disconnect(_session);
    }

    public void Poll()
    {
        if (Frozen)
        {
            return;
        }

        while (_session.Receive() is { } bytes)
        {
            Heard.AddRange(_reader.Read(bytes, 0).Select(frame => new Message((int)frame.Type, frame.Sequence, frame.Payload)));
        }

        foreach (var sleeper in _sleepers.FindAll(sleeper => sleeper.IsDue()))
        {
            _sleepers.Remove(sleeper);
            sleeper.Wake.SetResult();
        }
    }

    public Task Sleep(long ms, Func<bool> orUntil = null)
    {
        long endMs = clockMs() + ms;
        _sleepers.Add((() => clockMs() >= endMs || orUntil?.Invoke() == true, new TaskCompletionSource()));
        return _sleepers[^1].Wake.Task;
    }

    /// <summary>Sends once.</summary>
    public LinkFrame Tell(MessageType type, params byte[] fields)
    {
        Sent.Add(new LinkFrame(type, ++_sequence, Protocol.NeedsToken(type) ? [.. _token, .. fields] : fields));
        Repeat(Sent[^1]);
        return Sent[^1];
    }

    public void Repeat(LinkFrame request)
    {
        SentAtMs = clockMs();
        multiplexer.FromClient(_session, request.ToBytes());
    }

    /// <summary>Null if it gave up.</summary>
    public async Task<Message> Ask(MessageType type, params byte[] fields)
    {
        for (long endMs = clockMs() + PatienceMs; ;)
        {
            Message reply = await Exchange(Tell(type, fields), endMs);
            _token = reply?.Token ?? _token;
            if (reply?.Result is not (Result.StaleToken or Result.Busy) || clockMs() >= endMs)
            {
                return reply;
            }

            await Sleep(reply.Result == Result.Busy ? BusyPauseMs : 0);
        }
    }

    private async Task<Message> Exchange(LinkFrame request, long endMs)
    {
        int from = Heard.Count;
        Message Reply() =>
            Heard.Skip(from).FirstOrDefault(heard => (heard.Type, heard.Sequence) == ((int)request.ReplyType, request.Sequence));
        while (true)
        {
            await Sleep(Multiplexer.RepeatMs, orUntil: () => Reply() is not null);
            if (Reply() is not null || clockMs() >= endMs)
            {
                return Reply();
            }

            Repeat(request);
        }
    }
}
