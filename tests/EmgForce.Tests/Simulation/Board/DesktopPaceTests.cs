using EmgForce.Boards;
using EmgForce.Link;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Link;

namespace EmgForce.Tests.Simulation.Board;

[TestClass]
public sealed class DesktopPaceTests
{
    private const double Free = double.PositiveInfinity;

    private readonly SimulatedBoard _board = new(BoardCatalog.Load("devkit-servo").Setup);

    [TestMethod]
    public void TheBoardCrawlsWhileACueIsOverdue()
    {
        Assert.AreEqual(Free, SpeedAfter(0.15, MessageType.Cue, 0, 0, 50));
        Assert.AreEqual(0.1, SpeedAfter(0.15, MessageType.Subscribe, 1, 0));
        Assert.AreEqual(Free, SpeedAfter(0.3, MessageType.Info));
        Assert.AreEqual(Free, SpeedAfter(0.7, MessageType.Cue, 0, 0, 50));
    }

    [TestMethod]
    public void TheBoardKeepsToRealTimeWhileARenewalIsOverdue()
    {
        Assert.AreEqual(Free, SpeedAfter(1, MessageType.Subscribe, 0, 1));
        Assert.AreEqual(1, SpeedAfter(1, MessageType.Info));
        Assert.AreEqual(Free, SpeedAfter(0.1, MessageType.Subscribe, 0, 0));
        Assert.AreEqual(Free, SpeedAfter(3.1, MessageType.Subscribe, 1, 0));
    }

    private double SpeedAfter(double seconds, MessageType request, params byte[] fields)
    {
        _board.Link.Send(Frames.Of((int)request, 1, fields));
        _board.Run(seconds);
        return _board.Link.Pace.MostSpeed;
    }
}
