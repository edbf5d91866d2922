using System.Buffers.Binary;
using EmgForce.Link;

namespace EmgForce.Boards.Sharing;

/// <summary>One client of a <see cref="Multiplexer"/>: its tokens, its share of the telemetry, and what it has yet to read.</summary>
internal sealed class Session(int tokenOffset)
{
    /// <summary>Several seconds of the fastest board. What a client leaves unread beyond that is lost, as on a UART.</summary>
    private const int MostUnread = 4096;
    private const int ImuAxesAt = 12;

    private readonly Queue<byte[]> _unread = new();
    private int _tokenOffset = tokenOffset;
    private long _lapsesAtMs;
    private int _withheld;
    private int _decisionsToStatus;

    public Subscription Subscription { get; private set; }

    internal LinkFrameReader Reader { get; } = new(Protocol.MaxRequestPayload);

    /// <summary>The last request whose token was accepted.</summary>
    internal Request? Kept { get; set; }

    /// <summary>When its last request went to the board, counted in requests.</summary>
    internal long Turn { get; set; }

    /// <summary>Until then, a stale token may be one that another client's Stop has revoked.</summary>
    internal long OvertakenUntilMs { get; set; } = long.MinValue;

    /// <summary>The next whole frame for the client, or null.</summary>
    public byte[]? Receive() => _unread.TryDequeue(out byte[]? frame) ? frame : null;

    internal void Deliver(byte[] frame)
    {
        if (_unread.Count == MostUnread)
        {
            _unread.Dequeue();
        }

        _unread.Enqueue(frame);
    }

    internal int Token(long nowMs) => (int)nowMs + _tokenOffset;

    internal bool HasFreshToken(LinkFrame request, long nowMs) =>
        BinaryPrimitives.TryReadInt32LittleEndian(request.Payload, out int token)
        && Token(nowMs) - token is >= 0 and <= Protocol.TokenLifeMs;

    internal void RevokeTokens() => _tokenOffset += Protocol.TokenLifeMs + 1;

    internal void Subscribe(Subscription wanted, long nowMs)
    {
        Subscription = wanted;
        _lapsesAtMs = nowMs + Protocol.SubscriptionMs;
        _decisionsToStatus = Math.Min(_decisionsToStatus, wanted.StatusEvery);
    }

    internal void Lapse(long nowMs) => Subscription = nowMs < _lapsesAtMs ? Subscription : default;

    /// <param name="decisions">For a status, how many decisions it stands for.</param>
    internal void Offer(LinkFrame telemetry, int decisions)
    {
        bool wanted = telemetry.Type switch
        {
            MessageType.Samples => Subscription.HasSamples,
            MessageType.Status => Subscription.StatusEvery > 0 && IsStatusDue(decisions),
            _ => Subscription != default,
        };
        if (!wanted)
        {
            _withheld++;
            return;
        }

        byte[] payload = telemetry.Payload;
        if (telemetry.Type == MessageType.Samples && !Subscription.HasImu && payload.Length > ImuAxesAt)
        {
            payload = [.. payload];
            payload[ImuAxesAt] = 0;
        }

        // Only a message that was lost leaves a gap in the numbers.
        Deliver((telemetry with { Sequence = telemetry.Sequence - _withheld, Payload = payload }).ToBytes());
    }

    private bool IsStatusDue(int decisions)
    {
        _decisionsToStatus -= decisions;
        if (_decisionsToStatus > 0)
        {
            return false;
        }

        _decisionsToStatus = Subscription.StatusEvery;
        return true;
    }
}
