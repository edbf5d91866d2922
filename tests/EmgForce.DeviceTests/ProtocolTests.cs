using EmgForce.Binary;
using EmgForce.Link;

namespace EmgForce.DeviceTests;

[TestClass]
public sealed class ProtocolTests
{
    [TestMethod]
    public void TheChecksumHasTheStandardCheckValue() =>
        Assert.AreEqual(unchecked((int)0xCBF43926), Crc32.Append(0, [49, 50, 51, 52, 53, 54, 55, 56, 57], 0, 9));

    [TestMethod]
    public void AFrameIsWrittenAsSpecified()
    {
        var writer = new MessageWriter(4, new ManagedChecksum());
        writer.Begin(2);
        writer.WriteInt32(-2);
        writer.Seal(0x9234);
        byte[] expected = Frame();
        Assert.AreEqual(expected.Length, writer.End);
        for (int at = 0; at < expected.Length; at++)
        {
            Assert.AreEqual(expected[at], writer.Bytes[at]);
        }
    }

    [TestMethod]
    public void AFrameIsFoundBehindAFalseStart()
    {
        var reader = new MessageReader(16, new ManagedChecksum());
        Assert.IsFalse(Finds(reader, [0x00, 0xA5, 0x5A, 0xA5]));
        Assert.IsTrue(Finds(reader, Frame()));
        Assert.AreEqual(2, reader.Type);
        Assert.AreEqual(0x9234, reader.Sequence);
        Assert.AreEqual(-2, reader.Int32At(0));
    }

    [TestMethod]
    public void NoFrameWithAFlippedBitIsAccepted()
    {
        for (int bit = 0; bit < 8 * Frame().Length; bit++)
        {
            byte[] frame = Frame();
            frame[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.IsFalse(Finds(new MessageReader(16, new ManagedChecksum()), frame), "Bit " + bit);
        }
    }

    /// <summary>Type 2, sequence 0x9234 and the number -2, with the checksum that zlib gives.</summary>
    private static byte[] Frame() =>
        [0xA5, 0x5A, 0x01, 0x02, 0x34, 0x92, 0x04, 0x00, 0x32, 0xFE, 0xFF, 0xFF, 0xFF, 0xC2, 0x8C, 0xA9, 0x45];

    private static bool Finds(MessageReader reader, byte[] bytes)
    {
        reader.MakeRoom();
        System.Array.Copy(bytes, 0, reader.Bytes, reader.End, bytes.Length);
        reader.Added(bytes.Length);
        while (!reader.Starved)
        {
            if (reader.Scan(8))
            {
                return true;
            }
        }

        return false;
    }
}
