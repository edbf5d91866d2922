using EmgForce.Boards;
using EmgForce.Client.Flashing;
using EmgForce.Control;
using EmgForce.Control.Storage;
using EmgForce.Devices.Buses;
using EmgForce.Simulation.Board;

namespace EmgForce.Tests.Control.Storage;

[TestClass]
public sealed class CarriedBoardTests
{
    private const string Old = "devkit-servo", New = "s3-hbridge";

    private readonly SimulatedStorage _flash = new();

    [TestMethod]
    public void EveryBuiltInDescriptionArrivesWhole()
    {
        foreach (BoardSetup board in BoardCatalog.Names.Select(name => BoardCatalog.Load(name).Setup))
        {
            CollectionAssert.AreEqual(BoardFile.Write(board), BoardFile.Write(CarriedBoard.Newest(_flash, BoardImage.SlotFor(board))));
        }
    }

    [TestMethod]
    public void WhicheverWasGivenLastWins()
    {
        Upload(Old);
        Assert.AreEqual(Old, Boot(CarriedBoard.Slot));
        string slot = Flash(New);
        Assert.AreEqual(New, Boot(slot));

        Upload(Old);
        long writes = _flash.Writes;
        Assert.AreEqual(Old, Boot(slot));
        Assert.AreEqual(writes, _flash.Writes);
        Assert.AreEqual(New, Boot(Flash(New)));
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    public void APowerCutAtTheFirstBootLosesNothing(int writes)
    {
        Boot(Flash(Old));
        string slot = Flash(New);
        _flash.CutPowerAfter(writes);
        Assert.Throws<PowerCutException>(() => Boot(slot));
        Assert.AreEqual(New, Boot(slot));
        Assert.AreEqual(New, Firmware.StoredBoard(_flash).Name);
    }

    [TestMethod]
    public void TheOldWiringIsNeverAFallback()
    {
        Upload(Old);
        Assert.IsNull(Boot(Flash(New)[..^2]));
        Assert.AreEqual(New, CarriedBoard.Newest(new FullStorage(_flash), Flash(New)).Name);
    }

    private static string Flash(string board) => BoardImage.SlotFor(BoardCatalog.Load(board).Setup);

    private string Boot(string slot) => CarriedBoard.Newest(_flash, slot)?.Name;

    private void Upload(string board) => BoardStore.Commit(_flash, BoardFile.Write(BoardCatalog.Load(board).Setup), hasAccelerator: false);

    private sealed class FullStorage(IStorage files) : IStorage
    {
        public byte[] Read(string name) => files.Read(name);

        public bool Write(string name, byte[] bytes, int offset, int count, bool append) => false;
    }
}
