using EmgForce.Boards;
using EmgForce.Client.Flashing;
using EmgForce.Doubles;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Esp32;

[TestClass]
public sealed class WifiTests
{
    [TestMethod]
    public void TheFirstBootTurnsBothOffAndRestartsBeforeItDrivesAPin()
    {
        var board = new SimulatedBoard(BoardCatalog.Load("devkit-servo").Setup);
        FreshRuntime.Store(board.Storage);
        board.Storage.Put(FreshRuntime.AccessPoint, FreshRuntime.Settings("AP1"u8, 6, 11, 4));
        var chip = new Esp32Double(board, isS3: false, _ => Assert.Fail("It went on."));

        chip.RunMain(BoardImage.SlotFor(board.Setup));

        Assert.AreEqual((1, 0), (chip.Reboots, chip.UsedPins.Count));
        CollectionAssert.AreEqual(FreshRuntime.Settings("WN1"u8, 1), board.Storage.Read(FreshRuntime.Station));
        CollectionAssert.AreEqual(FreshRuntime.Settings("AP1"u8, 1, 11, 4), board.Storage.Read(FreshRuntime.AccessPoint));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void SettingsOfAnotherFormAreLeftAloneAndFailTheSelfTest()
    {
        var board = new SimulatedBoard(BoardCatalog.Load("s3-hbridge").Setup);
        board.Setup.LinkIsolated = true;
        byte[] longer = FreshRuntime.Settings("WN1"u8, 14, 0);
        FreshRuntime.Store(board.Storage);
        board.Storage.Put(FreshRuntime.Station, longer);
        string slot = BoardImage.SlotFor(board.Setup);
        using (var module = new FlashedModule(board, () => slot))
        {
            Outcome.OfEmgforce("device", "selftest", "--port", module.Port).FailedSaying("failed at: radios.");
        }

        CollectionAssert.AreEqual(longer, board.Storage.Read(FreshRuntime.Station));
    }
}
