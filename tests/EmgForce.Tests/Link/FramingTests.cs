using EmgForce.Binary;
using EmgForce.Link;

namespace EmgForce.Tests.Link;

[TestClass]
public sealed class FramingTests
{
    [TestMethod]
    public void NoiseCostsOnlyTheFramesThatItTouched()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            List<byte> wire = [];
            List<string> sent = [];
            for (int sequence = 0; sequence < 40; sequence++)
            {
                byte[] payload = random.Bytes(random.Next(Protocol.MaxRequestPayload + 1));
                byte[] frame = Frames.Of(1, sequence, payload);
                wire.AddRange(random.Next(4) switch
                {
                    0 => random.Bytes(random.Next(60)),
                    1 => random.Damaged(Frames.Of(2, 999, random.Bytes(random.Next(200)))),
                    2 => [0xA5, 0xA5, 0x5A, 0xA5],
                    _ => [],
                });
                wire.AddRange(frame);
                sent.Add(sequence + Convert.ToHexString(payload));
            }

            var reader = new MessageReader(Protocol.MaxRequestPayload, new ManagedChecksum());
            List<Message> found = [.. wire.Chunk(random.Next(1, 300)).SelectMany(part => reader.Feed(part))];
            reader.Abandon();
            found.AddRange(reader.Drain());
            CollectionAssert.AreEqual(
                sent, found.ConvertAll(one => one.Sequence + Convert.ToHexString(one.Payload)), $"seed {seed}");
        }
    }

    [TestMethod]
    public void EveryFlippedBitIsCaughtAndTheNextFrameIsNotDelayed()
    {
        for (int bit = 0; bit < 8 * (Protocol.OverheadBytes + 3); bit++)
        {
            byte[] frame = Frames.Of(1, 1, [1, 2, 3]);
            frame[bit / 8] ^= (byte)(1 << (bit % 8));
            var reader = new MessageReader(Protocol.MaxPayload, new ManagedChecksum());
            Assert.AreEqual(2, reader.Feed([.. frame, .. Frames.Of(1, 2, [])]).Single().Sequence);
        }
    }
}
