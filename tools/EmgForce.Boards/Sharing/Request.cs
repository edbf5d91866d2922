using EmgForce.Link;

namespace EmgForce.Boards.Sharing;

/// <summary>A client's request on its way through a <see cref="Multiplexer"/>.</summary>
internal sealed class Request(Session sender, LinkFrame frame)
{
    public Session Sender => sender;

    public LinkFrame Frame => frame;

    public bool NeedsToken => frame.Version == Protocol.Version && Protocol.NeedsToken(frame.Type);

    /// <summary>When its sender last sent it.</summary>
    public long HeardAtMs { get; set; }

    /// <summary>As the board gets it. A repeat must be the very same bytes.</summary>
    public LinkFrame? Forwarded { get; set; }

    /// <summary>Another client's Stop came after it was made.</summary>
    public bool Overtaken { get; set; }

    public byte[]? Reply { get; set; }

    public bool Is(LinkFrame other) =>
        (frame.Type, frame.Sequence) == (other.Type, other.Sequence) && frame.Payload.AsSpan().SequenceEqual(other.Payload);
}
