using EmgForce.Binary;
using EmgForce.Link;

namespace EmgForce.Boards.Sharing;

/// <summary>One message of the link, as a desktop handles it.</summary>
internal sealed record LinkFrame(MessageType Type, int Sequence, byte[] Payload, int Version = Protocol.Version)
{
    /// <summary>A reply's result and token.</summary>
    public const int PreambleBytes = 1 + Protocol.TokenBytes;

    public bool IsRequest => Type < MessageType.Samples;

    public bool IsReply => (int)Type >= Protocol.ReplyBit;

    public MessageType ReplyType => (MessageType)((int)Type | Protocol.ReplyBit);

    public byte[] ToBytes()
    {
        var writer = new MessageWriter(Payload.Length, new ManagedChecksum());
        writer.Bytes[2] = (byte)Version;
        writer.Begin((int)Type);
        writer.WriteBytes(Payload, 0, Payload.Length);
        writer.Seal(Sequence);
        return writer.Bytes;
    }
}
