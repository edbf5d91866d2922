using EmgForce.Link;

namespace EmgForce.Control.Linking;

/// <summary>Where whole frames wait for the link's UART. Nothing here blocks.</summary>
internal abstract class TransmitQueue
{
    protected const int ReplyReserveBytes = 768;

    /// <summary>When <see cref="Send"/> can next do something.</summary>
    public long SendAtUs = long.MaxValue;
    public int Dropped;

    /// <summary>The last telemetry frame's.</summary>
    protected int Sequence;

    /// <summary>Seals and queues a frame. A dropped one uses up its sequence number too.</summary>
    public abstract void AddTelemetry(MessageWriter frame);

    /// <summary>Queues a sealed frame, which may use the room that telemetry must leave.</summary>
    public abstract void Add(MessageWriter frame);

    /// <summary>Moves bytes on. Call it from <see cref="SendAtUs"/> on; it returns the next.</summary>
    public virtual long Send(long nowUs) => SendAtUs;

    /// <summary>A fifth of a second of the wire at most, since a reply waits behind it, but always room for the longest frame.</summary>
    protected static int TelemetryBytes(int baud, int most)
    {
        const int Least = Protocol.OverheadBytes + Protocol.MaxPayload;
        int bytes = baud / 50 < most ? baud / 50 : most;
        return bytes > Least ? bytes : Least;
    }
}
