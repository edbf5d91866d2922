using EmgForce.Binary;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Control.Storage;
using EmgForce.Devices.Ads1299;
using EmgForce.Link;
using EmgForce.Tests.Link;

namespace EmgForce.Tests.Control.Linking;

/// <summary>Downloads, and transfers that are never finished.</summary>
[TestClass]
public sealed class FileRequestTests
{
    private static readonly TrainedModel Own = LinkModels.Make(new string('a', 400));

    [TestMethod]
    public void EachFileIsReadInPartsAndNoPartLiesOutsideIt()
    {
        LinkRig rig = Deployed();
        foreach ((StoredFile kind, byte[] file) in new[]
        {
            (StoredFile.Model, Own.Bytes), (StoredFile.Description, Own.Model.Description),
            (StoredFile.Board, BoardFile.Write(rig.Device.Board)),
        })
        {
            foreach (int position in new[] { 1, file.Length - 1, file.Length, 0 })
            {
                ByteReader fields = Read(rig, kind, position).Fields;
                Assert.AreEqual(file.Length, fields.ReadInt32());
                CollectionAssert.AreEqual(file.Skip(position).Take(Protocol.ChunkBytes).ToArray(), fields.ReadBytes(fields.ReadByte()));
            }

            Assert.AreEqual(Result.Malformed, Read(rig, kind, file.Length + 1).Result);
            Assert.AreEqual(Result.Malformed, Read(rig, kind, -1).Result);
        }

        Assert.AreEqual(Result.Malformed, Read(rig, StoredFile.Trial, 0).Result);
        Assert.AreEqual(0, Read(LinkRig.Stopped(), StoredFile.Model, 0).Fields.ReadInt32());
    }

    [TestMethod]
    public void AStoredBoardIsReadInPlaceOfTheOneThatRuns()
    {
        LinkRig rig = LinkRig.Stopped();
        BoardSetup board = LinkModels.Board();
        board.Name = "a longer name";
        rig.Upload(StoredFile.Board, BoardFile.Write(board));
        Assert.AreEqual(BoardFile.Write(board).Length, Read(rig, StoredFile.Board, 0).Fields.ReadInt32());
        CollectionAssert.AreEqual(BoardFile.Write(board), rig.Flash.Read("board"));
    }

    [TestMethod]
    public void ARollbackAfterATrialFindsThePreviousModel()
    {
        LinkRig rig = Deployed();
        TrainedModel next = LinkModels.Make();
        rig.Deploy(next);
        var details = new ByteWriter();
        ModelNeeds.Of(next.Model, [1]).Write(details);
        Assert.AreEqual(Result.Done, rig.Upload(StoredFile.Trial, next.Bytes, [1, .. details.ToArray(), 1, 0, 0, 0]).Result);
        rig.Order(MessageType.Rollback);
        Assert.AreEqual((uint)Own.Id(), rig.Info().ActiveModel.Id);
    }

    [TestMethod]
    public void ABeginThatIsOneByteShortIsRefused() =>
        Assert.AreEqual(Result.Refused, LinkRig.Stopped().Order(MessageType.Begin, (byte)StoredFile.Board, 2, 0, 0, 0, 0, 0, 0).Result);

    [TestMethod]
    public void OnlyTheDescriptionIsReadFromAnArmedBoard()
    {
        LinkRig rig = LinkRig.Armed();
        Assert.AreEqual(Result.Done, Read(rig, StoredFile.Description, 0).Result);
        Assert.AreEqual(Result.NotStopped, Read(rig, StoredFile.Model, 0).Result);
        Assert.AreEqual(Result.NotStopped, rig.Ask(MessageType.Read, (byte)StoredFile.Description, 0, 0, 0).Result);
    }

    /// <summary>Flash is spoilt after the first part, so a part that is still sent has come from memory.</summary>
    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void ADownloadIsKeptUntilItsLastPartOrANewStart(bool startsAgain)
    {
        LinkRig rig = Deployed();
        int last = Own.Bytes.Length - Protocol.ChunkBytes;
        Read(rig, StoredFile.Model, 0);
        rig.Flash.Files["model0"][20] ^= 1;
        Assert.AreEqual(Result.Done, Read(rig, StoredFile.Model, last - 1).Result);
        Assert.AreEqual(startsAgain ? Result.Refused : Result.Done, Read(rig, StoredFile.Model, startsAgain ? 0 : last).Result);
        Assert.Contains("damaged", Read(rig, StoredFile.Model, 1).Fields.ReadText());
    }

    [TestMethod]
    [DataRow("arming")]
    [DataRow("a rollback")]
    [DataRow("a refusal")]
    [DataRow("a begin of no size")]
    [DataRow("a begin of a description")]
    public void AnUploadIsDroppedBy(string cause)
    {
        LinkRig rig = Deployed();
        rig.Deploy(Own);
        Assert.AreEqual(Result.Done, Begin(rig, StoredFile.Board, 2).Result);
        Assert.AreEqual(Result.Done, Chunk(rig, 0).Result);
        (Message reply, Result expected) = cause switch
        {
            "arming" => (rig.Order(MessageType.Arm), Result.Done),
            "a rollback" => (rig.Order(MessageType.Rollback), Result.Done),
            "a refusal" => (Chunk(rig, 0), Result.Refused),
            "a begin of no size" => (Begin(rig, StoredFile.Board, 0), Result.Malformed),
            _ => (Begin(rig, StoredFile.Description, 2), Result.Malformed),
        };
        Assert.AreEqual(expected, reply.Result);
        rig.Ask(MessageType.Stop);
        rig.Run(0.5);
        Assert.Contains("interrupted", Chunk(rig, 1).Fields.ReadText());
    }

    [TestMethod]
    public void AnUploadIsCommittedOnce() => Assert.Contains("interrupted", Deployed().Order(MessageType.Commit).Fields.ReadText());

    [TestMethod]
    public void AnAmplifierIsNotJudgedWhileTheFrontEndStarts()
    {
        LinkRig rig = Deployed();
        TrainedModel other = LinkModels.Make(amplifier: ChipKind.Ads1298);
        var details = new ByteWriter();
        details.WriteByte(0);
        ModelNeeds.Of(other.Model, [1]).Write(details);
        Assert.AreEqual(Result.Busy, rig.Upload(StoredFile.Model, other.Bytes, details.ToArray()).Result);
        rig.Run(1);
        Assert.AreEqual(Result.NeedsForce, rig.Upload(StoredFile.Model, other.Bytes, details.ToArray()).Result);
    }

    private static LinkRig Deployed()
    {
        LinkRig rig = LinkRig.Stopped();
        Assert.AreEqual(Result.Done, rig.Deploy(Own).Result);
        return rig;
    }

    private static Message Read(LinkRig rig, StoredFile kind, int position) =>
        rig.Ask(MessageType.Read, [(byte)kind, .. BitConverter.GetBytes(position)]);

    private static Message Begin(LinkRig rig, StoredFile kind, byte size) =>
        rig.Order(MessageType.Begin, (byte)kind, size, 0, 0, 0, 0, 0, 0, 0);

    private static Message Chunk(LinkRig rig, byte position) => rig.Order(MessageType.Chunk, position, 0, 0, 0, 1, 0);
}
