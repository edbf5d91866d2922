using EmgForce.Binary;
using EmgForce.Link;

namespace EmgForce.Tests.Native;

[TestClass]
public sealed class LinkFramingTests
{
    private const int QueueBytes = 32_768, HeadBytes = 40, IndexAt = 9, CountAt = 13, FrameBytesAt = 17, AxesAt = 21;

    private readonly CoreScript _script = new();
    private readonly List<byte> _waiting = [];
    private readonly Random _random = new(3);

    [TestMethod]
    public void MessagesAreTheManagedWritersAndGoWholeOrNotAtAll()
    {
        int refused = 0;
        for (int round = 0; round < 300; round++)
        {
            int limit = _random.GetItems([-1, 3000, QueueBytes, QueueBytes, int.MaxValue], 1)[0];
            refused += SendSamples(_random.Next(6, 57), _random.Next(1, 201), limit);
            byte[] message = RandomBytes(300);
            int length = _random.Next(301);
            _script.Add(CoreCall.Send, [message, new[] { length, limit }], Queue(message[..length], limit) ? 1 : 0);
            Drain(_random.Next(4000));
        }

        Assert.IsGreaterThan(0, refused);
        Drain(QueueBytes);
        _script.Run();
    }

    private int SendSamples(int frameBytes, int frameCount, int limit)
    {
        byte[] frames = RandomBytes(frameBytes * frameCount);
        var writer = new MessageWriter(Protocol.MaxPayload, new ManagedChecksum());
        writer.Begin((int)MessageType.Samples);
        _random.NextBytes(writer.Bytes.AsSpan(4, HeadBytes - 4));
        writer.Bytes[FrameBytesAt] = (byte)frameBytes;
        byte[] head = writer.Bytes[..HeadBytes];
        int sequence = _random.Next(65_530, 65_540), index = BitConverter.ToInt32(head, IndexAt), refused = 0;
        foreach ((int number, byte[] part) in frames.Chunk(
            (Protocol.HeaderBytes + Protocol.MaxPayload - HeadBytes) / frameBytes * frameBytes).Index())
        {
            writer.End = IndexAt;
            writer.WriteInt32(index);
            index += writer.Bytes[CountAt] = (byte)(part.Length / frameBytes);
            writer.End = HeadBytes;
            writer.WriteBytes(part, 0, part.Length);
            writer.Seal(sequence + number);
            refused += Queue(writer.Bytes[..writer.End], limit) ? 0 : 1;
            writer.Bytes[AxesAt] = 0;
        }

        _script.Add(CoreCall.SendSamples, [head, frames, new[] { frameCount, sequence, limit }], refused, after =>
            CoreScript.AssertSame(head, after[0]));
        return refused;
    }

    private bool Queue(byte[] message, int limit)
    {
        bool fits = _waiting.Count + message.Length <= Math.Clamp(limit, 0, QueueBytes);
        _waiting.AddRange(fits ? message : []);
        return fits;
    }

    private void Drain(int most)
    {
        byte[] expected = [.. _waiting.Take(most)];
        _waiting.RemoveRange(0, expected.Length);
        _script.Add(CoreCall.Drain, [new byte[most]], expected.Length, after => CoreScript.AssertSame(expected, after[0]));
    }

    private byte[] RandomBytes(int count)
    {
        byte[] bytes = new byte[count];
        _random.NextBytes(bytes);
        return bytes;
    }
}
