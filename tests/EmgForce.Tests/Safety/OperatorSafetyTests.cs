using EmgForce.Boards;
using EmgForce.Simulation.Board;

namespace EmgForce.Tests.Safety;

/// <summary>What holds while someone at a computer has the limb.</summary>
[TestClass]
public sealed class OperatorSafetyTests
{
    [TestMethod]
    [DataRow("stop")]
    [DataRow("battery-empty")]
    [DataRow("actuator-overheated:2")]
    [DataRow("actuator-silent:2")]
    public void AFaultOfTheLimbEndsAJogAndForbidsTheNext(string fault)
    {
        var board = new SimulatedBoard(BoardCatalog.Load("s3-dynamixel").Setup);
        board.Device.Stop();
        board.Run(2);
        var watch = new LimbWatch(board);
        Assert.IsTrue(board.Device.Jog(0, positive: true));
        Assert.IsTrue(board.RunUntil(() => watch.UrgedAtUs > 0, 0.1));

        long struckUs = board.NowUs;
        board.Inject(fault);
        board.Run(0.5);
        Assert.IsFalse(board.Device.Jog(0, positive: true));
        board.Run(0.5);
        Assert.IsLessThanOrEqualTo(struckUs + 100_000, watch.UrgedAtUs);
    }

    [TestMethod]
    [DataRow("s3-hbridge")]
    [DataRow("devkit-servo")]
    public void AStopHoldsTheLimbAtOnceAndThroughRestUntilItIsArmed(string name)
    {
        SimulatedBoard board = WornBoard.Armed(name);
        var watch = new LimbWatch(board);
        board.Grasp(0.5);
        Assert.IsTrue(board.RunUntil(() => watch.UrgedAtUs > 0, 1));

        long stoppedUs = board.NowUs;
        board.Device.Stop();
        board.Grasp(0);
        Assert.IsFalse(board.RunUntil(board.IsArmed, 2));
        Assert.IsLessThanOrEqualTo(stoppedUs + 1000, watch.UrgedAtUs);
        board.Device.Arm();
        board.RestUntilActive();
    }
}
