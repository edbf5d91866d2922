using CsCheck;
using EmgForce.Binary;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Binary;

[TestClass]
public class BinaryTests
{
    [TestMethod]
    public void CrcGivesTheStandardCheckValueWholeOrInSteps()
    {
        byte[] digits = "123456789"u8.ToArray();
        Assert.AreEqual(0xCBF43926, (uint)Crc32.Append(0, digits, 0, 9));
        Assert.AreEqual(0xCBF43926, (uint)Crc32.Append(Crc32.Append(0, digits, 0, 4), digits, 4, 5));
    }

    [TestMethod]
    public void FieldsReadBackAsWritten()
    {
        foreach ((int[] ints, short[] shorts) in Gen.Select(Gen.Int.Array, Gen.Short.Array).Cases(100))
        {
            var writer = new ByteWriter();
            writer.WriteInt32s(ints);
            writer.WriteInt16s(shorts);
            var reader = new ByteReader(writer.ToArray(), 0, writer.Length);
            CollectionAssert.AreEqual(ints, reader.ReadInt32s(ints.Length));
            CollectionAssert.AreEqual(shorts, reader.ReadInt16s(shorts.Length));
            Assert.Throws<BadDataException>(() => reader.ReadByte());
        }
    }
}
