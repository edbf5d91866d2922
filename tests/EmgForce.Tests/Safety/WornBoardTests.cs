using EmgForce.Simulation.Board;
using EmgForce.Simulation.Metering;

namespace EmgForce.Tests.Safety;

[TestClass]
public sealed class WornBoardTests
{
    [TestMethod]
    [DataRow("devkit-servo", false)]
    [DataRow("devkit-servo", true)]
    [DataRow(WornBoard.Accelerated, true)]
    public void ABoardArmsAndOnlyAChargedOnePaysForItsWork(string name, bool charged) =>
        Assert.AreEqual(charged, (int)WornBoard.On(charged ? new ProcessorCosts() : null, LoadPercent, name)! > 20);

    private static int LoadPercent(string name)
    {
        SimulatedBoard board = WornBoard.Armed(name);
        board.Run(1);
        return board.Device.Status.Load.Percent(board.NowUs);
    }
}
