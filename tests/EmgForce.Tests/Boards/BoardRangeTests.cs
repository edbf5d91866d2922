using EmgForce.Binary;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Link;
using EmgForce.Tests.Control.Linking;

namespace EmgForce.Tests.Boards;

[TestClass]
public sealed class BoardRangeTests
{
    private static readonly Dictionary<string, (Action<BoardSetup> Spoil, string Words)> Faults = new()
    {
        ["no channel"] = (board => board.FrontEnd.Channels = 0, "front end"),
        ["endless channels"] = (board => board.FrontEnd.Channels = 1 << 28, "front end"),
        ["no chip select"] = (board => board.FrontEnd.SelectPins = [], "front end"),
        ["too few pairs"] = (board => board.FrontEnd.PairInputs = [0, 1], "pairs"),
        ["no rate"] = (board => board.FrontEnd.RateHz = 0, "front end"),
        ["IMU adrift"] = (board => (board.Imu.Spi, board.Imu.I2c) = (null, null), "IMU"),
        ["endless baud"] = (board => board.Link.Baud = int.MaxValue, "baud"),
        ["no UART"] = (board => board.Limb.Uart = null, "no bus"),
        ["no limb baud"] = (board => board.Limb.Uart.Baud = 0, "no bus"),
        ["no I2C"] = (board => board.Limb.Kind = ActuatorKind.Pca9685, "no bus"),
        ["no DoF"] = (board => board.Limb.Dofs = [], "number of DoF"),
        ["DoF of no limb"] = (board => board.Limb.Kind = ActuatorKind.None, "number of DoF"),
        ["false grip"] = (board => board.Limb.GripDof = 5, "grip"),
        ["idle second kind"] =
            (board => (board.Limb.Second, board.Limb.SecondFromDof) = (new() { Kind = ActuatorKind.Servo }, 2), "no DoF"),
        ["second adrift"] = (board => (board.Limb.Second, board.Limb.SecondFromDof) = (new() { Kind = ActuatorKind.Feetech }, 1), "no bus"),
        ["no travel"] = (board => board.Limb.Dofs[0].TravelMs = 0, "no speed"),
        ["seventh finger"] = (board => board.Limb.Dofs[0].Joints[0].Output = 6, "output"),
        ["neutral outside"] = (board => board.Limb.Dofs[0].Joints[0].Neutral = 200, "limits"),
        ["endless limit"] = (board => board.Limb.Dofs[0].Joints[0].Max = int.MaxValue, "limits"),
    };

    public static IEnumerable<string> Names => Faults.Keys;

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void ABoardThatCouldNotBootIsRefusedUnderAGoodChecksum(string fault)
    {
        BoardSetup board = BoardCatalog.Load("ability-hand").Setup;
        Faults[fault].Spoil(board);
        Assert.Contains(Faults[fault].Words, Assert.ThrowsExactly<BadDataException>(() => BoardFile.Read(BoardFile.Write(board))).Message);
    }

    [TestMethod]
    public void NorDoesItReplaceTheStoredOne()
    {
        LinkRig rig = LinkRig.Stopped();
        BoardSetup board = LinkModels.Board();
        Assert.AreEqual(Result.Done, rig.Upload(StoredFile.Board, BoardFile.Write(board)).Result);
        board.FrontEnd.Channels = 0;
        Assert.AreEqual(Result.Refused, rig.Upload(StoredFile.Board, BoardFile.Write(board)).Result);
        Assert.AreEqual(8, EmgForce.Control.Firmware.StoredBoard(rig.Flash).FrontEnd.Channels);
    }
}
