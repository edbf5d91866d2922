using System.Buffers.Binary;
using EmgForce.Link;

namespace EmgForce.Boards.Sharing;

/// <summary>
/// Lets several clients share a board's one link, each as if it were alone. It only moves bytes: it has no thread, never
/// waits, and repeats a request only when its sender does, so nothing reaches the board after its sender has given up.
/// </summary>
/// <param name="clockMs">Real or virtual time.</param>
/// <param name="seed">Keeps its sequence numbers and tokens apart from those of an earlier run.</param>
internal sealed class Multiplexer(Func<long> clockMs, int seed)
{
    /// <summary>How long a client waits for a reply before it repeats its request, or gives up.</summary>
    public const int RepeatMs = 300;

    private const int MostWaiting = 32;

    private readonly Random _random = new(seed);
    private readonly LinkFrameReader _reader = new(Protocol.MaxPayload);
    private readonly List<Session> _sessions = [];
    private readonly List<Request> _waiting = [];
    private readonly Request?[] _forwarded = new Request?[1024];
    private readonly Transfers _transfers = new();
    private readonly Session _itself = new(0);
    private long _turn = seed & ushort.MaxValue;
    private byte[] _boardToken = new byte[Protocol.TokenBytes];
    private Subscription _boardSubscription;
    private int? _statusSample;

    // A board's buffer holds one request, and a Stop must not queue behind more than that.
    private Request? _newest;
    private long _newestAtMs;

    // The board keeps the reply to this one alone.
    private Request? _newestWithToken;

    public bool HasHeardBoard { get; private set; }

    /// <summary>Whether to end now would leave a client's change half made, or its outcome unknown.</summary>
    public bool IsMidChange => AwaitsTokenReply || _transfers.IsUploading(clockMs()) || _waiting.Any(request => request.NeedsToken);

    private bool AwaitsTokenReply => _newestWithToken is { Reply: null } open
        && clockMs() - open.HeardAtMs < Protocol.TokenLifeMs && _sessions.Contains(open.Sender);

    public Session Connect()
    {
        _sessions.Add(new Session(_random.Next()));
        return _sessions[^1];
    }

    /// <summary>Drops what the client still had waiting, but for a Stop.</summary>
    public void Disconnect(Session session)
    {
        _sessions.Remove(session);
        _waiting.RemoveAll(request => request.Sender == session && request.Frame.Type != MessageType.Stop);
        _transfers.Forget(session);
    }

    public void FromClient(Session sender, ReadOnlySpan<byte> bytes)
    {
        foreach (LinkFrame frame in sender.Reader.Read(bytes, clockMs()).Where(frame => frame.IsRequest))
        {
            Enqueue(sender, frame);
        }
    }

    public void FromBoard(ReadOnlySpan<byte> bytes)
    {
        foreach (LinkFrame frame in _reader.Read(bytes, clockMs()))
        {
            HasHeardBoard |= !frame.IsRequest;
            if (frame.IsReply)
            {
                OnReply(frame);
            }
            else if (!frame.IsRequest)
            {
                OnTelemetry(frame);
            }
        }
    }

    /// <summary>What is to be sent to the board now. Call it after new bytes, and every few tens of milliseconds.</summary>
    public byte[] ToBoard()
    {
        long nowMs = clockMs();
        FromBoard([]);
        foreach (Session session in _sessions)
        {
            FromClient(session, []);
            session.Lapse(nowMs);
        }

        if (Wanted() != _boardSubscription && !_waiting.Any(request => IsSubscribe(request.Frame)))
        {
            Enqueue(_itself, new LinkFrame(MessageType.Subscribe, 0, [0, 0]));
        }

        _waiting.RemoveAll(request => request.NeedsToken && nowMs - request.HeardAtMs >= RepeatMs);
        List<byte> bytes = [];
        while (NextDue(nowMs) is { } request)
        {
            _waiting.Remove(request);
            if (Admit(request, nowMs))
            {
                bytes.AddRange(Forward(request, nowMs).ToBytes());
            }
        }

        return [.. bytes];
    }

    private static bool IsSubscribe(LinkFrame frame) => frame is { Type: MessageType.Subscribe, Payload.Length: >= 2 };

    private static bool Renews(LinkFrame newer, LinkFrame older) =>
        newer.Type == older.Type && newer.Type is MessageType.Subscribe or MessageType.RenewTrial;

    // A cue is useless when late, and nobody waits for its reply.
    private static bool JumpsQueue(Request request) => request.Frame.Type is MessageType.Stop or MessageType.Cue;

    // The open request may be replacing the file that a Read wants.
    private bool WaitsForChange(Request request) =>
        request != _newestWithToken && (request.NeedsToken || request.Frame.Type == MessageType.Read);

    private Subscription Wanted() => _sessions.Aggregate(default(Subscription), (all, session) => all.With(session.Subscription));

    private void Enqueue(Session sender, LinkFrame frame)
    {
        Request request = sender.Kept is { } kept && kept.Is(frame) ? kept : new Request(sender, frame);
        request.HeardAtMs = clockMs();
        if (request.Reply is not null)
        {
            sender.Deliver(request.Reply);
            return;
        }

        if (frame.Type == MessageType.Stop)
        {
            RevokeAllTokens(sender);
            _waiting.Insert(0, request);
            return;
        }

        if (IsRefusedAsStale(request))
        {
            _waiting.RemoveAll(older => older.Sender == sender && older.Is(frame));
            return;
        }

        if (IsSubscribe(frame))
        {
            sender.Subscribe(new Subscription(frame.Payload[0], frame.Payload[1]), clockMs());
        }

        _waiting.RemoveAll(older => older.Sender == sender && (older.Is(frame) || Renews(frame, older.Frame)));
        if (_waiting.Count(older => older.Sender == sender) < MostWaiting)
        {
            _waiting.Add(request);
        }
    }

    private void RevokeAllTokens(Session stopper)
    {
        foreach (Session session in _sessions)
        {
            session.RevokeTokens();
            if (session != stopper)
            {
                session.OvertakenUntilMs = clockMs() + Protocol.TokenLifeMs;
                session.Kept?.Overtaken = true;
            }
        }
    }

    // Clients take turns, so one that floods delays another by one request.
    private Request? NextDue(long nowMs)
    {
        bool lineIsFree = _newest is not { Reply: null } || nowMs - _newestAtMs >= RepeatMs;
        return _waiting.Find(JumpsQueue) ?? _waiting
            .Where(request => lineIsFree && (!WaitsForChange(request) || !AwaitsTokenReply))
            .MinBy(request => request.Sender.Turn);
    }

    private bool Admit(Request request, long nowMs)
    {
        Session sender = request.Sender;
        if (request.Forwarded is not null)
        {
            // Once the board has let go of its reply, it cannot say whether it did this, and must not do it twice.
            return request == _newestWithToken && request.Reply is null;
        }

        if (IsRefusedAsStale(request))
        {
            return false;
        }

        if (request.NeedsToken)
        {
            sender.RevokeTokens();
            sender.Kept = request;
        }

        // Another input in the middle of a recording would pass for the wearer's signal.
        bool spoilsRecording = request.Frame.Type == MessageType.Bench
            && _sessions.Any(other => other != sender && other.Subscription is { HasSamples: true, StatusEvery: 0 });
        Result verdict = spoilsRecording ? Result.Busy : _transfers.Admit(sender, request.Frame, nowMs);
        if (verdict != Result.Done)
        {
            ReadOnlySpan<byte> reason = "another program interrupted its transfer"u8;
            Answer(request, verdict, verdict == Result.Refused ? [(byte)reason.Length, .. reason] : []);
        }

        return verdict == Result.Done;
    }

    private bool IsRefusedAsStale(Request request)
    {
        bool stale = request is { NeedsToken: true, Forwarded: null } && !request.Sender.HasFreshToken(request.Frame, clockMs());
        if (stale)
        {
            request.Overtaken = clockMs() < request.Sender.OvertakenUntilMs;
            Answer(request, Result.StaleToken, []);
        }

        return stale;
    }

    private LinkFrame Forward(Request request, long nowMs)
    {
        byte[] payload = request.Frame.Payload;
        if (IsSubscribe(request.Frame))
        {
            _boardSubscription = Wanted();
            payload = _boardSubscription.ToBytes();
        }
        else if (request.NeedsToken)
        {
            _newestWithToken = request;
            _transfers.OnForward(request.Frame);
            payload = [.. _boardToken, .. payload[Protocol.TokenBytes..]];
        }

        request.Sender.Turn = ++_turn;
        request.Forwarded ??= request.Frame with { Sequence = (ushort)_turn, Payload = payload };
        _forwarded[request.Forwarded.Sequence % _forwarded.Length] = request;
        if (!JumpsQueue(request))
        {
            (_newest, _newestAtMs) = (request, nowMs);
        }

        return request.Forwarded;
    }

    private void OnReply(LinkFrame reply)
    {
        if (_forwarded[reply.Sequence % _forwarded.Length] is not { Reply: null, Forwarded: { } sent } request
            || (sent.ReplyType, sent.Sequence) != (reply.Type, reply.Sequence))
        {
            return;
        }

        if (reply.Version != Protocol.Version || reply.Payload.Length < LinkFrame.PreambleBytes)
        {
            Deliver(request, reply with { Sequence = request.Frame.Sequence });
            return;
        }

        _boardToken = reply.Payload[1..LinkFrame.PreambleBytes];
        _transfers.OnReply(request.Sender, request.Frame, reply.Payload);
        Answer(request, (Result)reply.Payload[0], reply.Payload.AsSpan(LinkFrame.PreambleBytes));
    }

    private void Answer(Request request, Result result, ReadOnlySpan<byte> fields)
    {
        // A client answers a stale token by asking anew, which would undo the Stop that overtook it.
        bool overtaken = result == Result.StaleToken && request.Overtaken && request.Frame.Type is MessageType.Arm or MessageType.Jog;
        byte[] payload = [(byte)(overtaken ? Result.Overtaken : result), 0, 0, 0, 0, .. fields];
        BinaryPrimitives.WriteInt32LittleEndian(payload.AsSpan(1), request.Sender.Token(clockMs()));
        Deliver(request, new LinkFrame(request.Frame.ReplyType, request.Frame.Sequence, payload));
    }

    private void Deliver(Request request, LinkFrame reply)
    {
        request.Reply = reply.ToBytes();
        if (request.Sender != _itself)
        {
            request.Sender.Deliver(request.Reply);
        }
    }

    private void OnTelemetry(LinkFrame frame)
    {
        int decisions = Math.Max(1, _boardSubscription.StatusEvery);
        if (frame.Type == MessageType.Status && BinaryPrimitives.TryReadInt32LittleEndian(frame.Payload, out int sample))
        {
            // A board that makes no decisions sends few statuses, and everyone needs each.
            decisions = sample == _statusSample ? byte.MaxValue : decisions;
            _statusSample = sample;
        }

        _sessions.ForEach(session => session.Offer(frame, decisions));
    }
}
