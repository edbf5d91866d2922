using EmgForce.Binary;
using EmgForce.Link;

namespace EmgForce.Tests.Link;

internal sealed record Message(int Type, int Sequence, byte[] Payload)
{
    public Result Result => (Result)Payload[0];

    public byte[] Token => Payload[1..5];

    public ByteReader Fields => new(Payload, 5, Payload.Length - 5);
}

internal static class Frames
{
    public static byte[] Of(int type, int sequence, byte[] payload, int version = Protocol.Version)
    {
        var writer = new MessageWriter(payload.Length, new ManagedChecksum());
        writer.Bytes[2] = (byte)version;
        writer.Begin(type);
        writer.WriteBytes(payload, 0, payload.Length);
        writer.Seal(sequence);
        return writer.Bytes;
    }

    public static List<Message> Feed(this MessageReader reader, ReadOnlySpan<byte> bytes)
    {
        List<Message> found = [];
        while (!bytes.IsEmpty)
        {
            int count = Math.Min(reader.MakeRoom(), bytes.Length);
            bytes[..count].CopyTo(reader.Bytes.AsSpan(reader.End));
            bytes = bytes[count..];
            reader.Added(count);
            found.AddRange(reader.Drain());
        }

        return found;
    }

    public static IEnumerable<Message> Drain(this MessageReader reader)
    {
        while (!reader.Starved)
        {
            if (reader.Scan(24))
            {
                yield return new Message(
                    reader.Type, reader.Sequence, reader.Bytes.AsSpan(reader.PayloadAt, reader.Length).ToArray());
            }
        }
    }

    public static byte[] Bytes(this Random random, int count)
    {
        byte[] bytes = new byte[count];
        random.NextBytes(bytes);
        return bytes;
    }

    /// <summary>
    /// A flipped bit, a lost middle or a lost end. At least a checksum's worth goes, or what follows could mend it.
    /// </summary>
    public static byte[] Damaged(this Random random, byte[] frame)
    {
        int at = random.Next(frame.Length - 4);
        byte[] copy = [.. frame];
        copy[random.Next(copy.Length)] ^= (byte)(1 << random.Next(8));
        return random.Next(3) switch { 0 => copy, 1 => frame[..at], _ => [.. frame[..(at + 1)], .. frame[(at + 5)..]] };
    }
}
