using CsCheck;
using EmgForce.Binary;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Models;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Binary;

[TestClass]
public sealed class SectionsTests
{
    private static readonly Envelope Envelope = new("TEST", Sections.Version, "test");

    private static IEnumerable<(Dictionary<byte, byte[]> ByTag, byte[] Body)> Contents =>
        Gen.Select(Gen.Dictionary(Gen.Byte, Gen.Byte.Array[0, 300])[0, 4], Gen.Byte.Array[0, 20]).Cases(300);

    [TestMethod]
    public void SectionsAndBodyReadBackAsWrittenAndWithoutSectionsTheFileIsVersion1()
    {
        foreach ((Dictionary<byte, byte[]> byTag, byte[] body) in Contents)
        {
            byte[] file = Write(Envelope, byTag, body);
            Envelope.Unwrap(file, out int version);
            Assert.AreEqual(byTag.Count == 0 ? 1 : 2, version);
            Assert.AreEqual(byTag.Count == 0, file.SequenceEqual(new Envelope("TEST", 1, "test").Wrap(Holding(body))));

            var sections = new Sections();
            CollectionAssert.AreEqual(body, Rest(sections.Unwrap(Envelope, file)));
            for (int tag = 0; tag <= byte.MaxValue; tag++)
            {
                CollectionAssert.AreEqual(byTag.GetValueOrDefault((byte)tag), sections.Find(tag) is { } found ? Rest(found) : null);
            }

            sections.RequireUnderstood();
        }
    }

    [TestMethod]
    public void AnUnknownSectionIsRefusedUnlessItIsOptional()
    {
        foreach ((Dictionary<byte, byte[]> byTag, byte[] body) in Contents)
        {
            var sections = new Sections();
            sections.Unwrap(Envelope, Write(Envelope, byTag, body));
            if (byTag.Keys.All(tag => tag >= Sections.Optional))
            {
                sections.RequireUnderstood();
            }
            else
            {
                Assert.Contains("newer", Assert.ThrowsExactly<BadDataException>(sections.RequireUnderstood).Message);
            }
        }
    }

    [TestMethod]
    [DataRow(new byte[] { 0 }, "empty")]
    [DataRow(new byte[] { 2, 7, 0, 0, 0, 0, 7, 0, 0, 0, 0 }, "out of order")]
    [DataRow(new byte[] { 2, 7, 0, 0, 0, 0 }, "less than it declares")]
    [DataRow(new byte[] { 1, 7, 255, 255, 255, 127 }, "less than it declares")]
    [DataRow(new byte[] { 1, 7, 255, 255, 255, 255 }, "less than it declares")]
    [DataRow(new byte[] { 1, 7, 1, 0, 0, 0, 9 }, "more than it declares")]
    public void AMalformedListIsRefused(byte[] content, string words) => Assert.Contains(words, Assert.ThrowsExactly<BadDataException>(() =>
    {
        var sections = new Sections();
        sections.Unwrap(Envelope, Envelope.Wrap(Holding(content)));
        sections.Find(7);
        sections.RequireUnderstood();
    }).Message);

    [TestMethod]
    [DataRow("EMGM")]
    [DataRow("EMGB")]
    public void AModelOrBoardOfALaterReleaseOpensWithoutItsOptionalSectionsOrNotAtAll(string magic)
    {
        BoardSetup board = BoardCatalog.Load("devkit-servo").Setup;
        byte[] plain = magic == "EMGM" ? ModelFile.Write(UntrainedPipeline.For(board.FrontEnd)) : BoardFile.Write(board);
        var envelope = new Envelope(magic, Sections.Version, "test");
        byte[] body = Rest(envelope.Unwrap(plain, out int version));
        byte[] Rewritten(byte tag)
        {
            byte[] later = Write(envelope, new() { [tag] = [1, 2, 3] }, body);
            return magic == "EMGM" ? ModelFile.Write(ModelFile.Read(later)) : BoardFile.Write(BoardFile.Read(later));
        }

        Assert.AreEqual(1, version);
        CollectionAssert.AreEqual(plain, Rewritten(byte.MaxValue));
        Assert.Contains("newer", Assert.ThrowsExactly<BadDataException>(() => Rewritten(Sections.Optional - 1)).Message);
    }

    private static byte[] Write(Envelope envelope, Dictionary<byte, byte[]> byTag, byte[] body)
    {
        var sections = new Sections();
        foreach ((byte tag, byte[] bytes) in byTag.OrderBy(section => section.Key))
        {
            sections.Add(tag).WriteBytes(bytes);
        }

        return sections.Wrap(envelope, Holding(body));
    }

    private static ByteWriter Holding(byte[] bytes)
    {
        var writer = new ByteWriter();
        writer.WriteBytes(bytes);
        return writer;
    }

    private static byte[] Rest(ByteReader reader) => reader.ReadBytes(reader.Remaining);
}
