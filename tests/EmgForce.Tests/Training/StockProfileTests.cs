using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;
using EmgForce.Training;

namespace EmgForce.Tests.Training;

[TestClass]
public class StockProfileTests
{
    [TestMethod]
    [DataRow(8, 250)]
    [DataRow(4, 500)]
    public void AnMlpWithTheImuKeepsUpWhileRecording(int channels, int rateHz)
    {
        BoardSetup board = BoardCatalog.Load("devkit-servo").Setup;
        (board.FrontEnd.Channels, board.FrontEnd.RateHz) = (channels, rateHz);
        Recording session = SyntheticRecording.Make(CueScript.Singles(1), 1, rateHz, new WearerSettings { Channels = channels, ArmMoves = true });
        TrainedModel model = Trainer.Train([session], new TrainingOptions { Kind = "mlp", Board = board }, Samples.Ignore).Model;
        Assert.AreEqual((channels, 6, 3), (model.Model.Signal.Channels, model.Model.Inputs.ImuInputs, model.Model.Shaping.Length));
        foreach (double clockError in new[] { 0, 0.02, -0.02 })
        {
            var options = new TimedRunOptions { Seconds = Needs.FullChecks ? 120 : 10, Recording = true, ClockError = clockError };
            var run = TimedRun.Measure(board, model.Bytes, options);
            Assert.AreEqual((0, 0, 0, 1), (run.UnreadFrames, run.LostFrames, run.Allocations, run.ArmedShare));
            Assert.IsLessThan(400_000 * (1 + Math.Max(0, clockError)), run.Instructions);
            Assert.IsLessThan(48 * 1024, run.HeapBytes);
        }
    }

    [TestMethod]
    public void WhatCannotKeepUpIsRefusedWithTheReason()
    {
        BoardSetup board = BoardCatalog.Load("devkit-servo").Setup;
        board.FrontEnd.RateHz = 500;
        var problem = Assert.Throws<InputException>(() =>
            Trainer.Train([Samples.Training], new TrainingOptions { Kind = "ridge", Board = board }, Samples.Ignore));
        Assert.Contains("does not fit devkit-servo", problem.Message);
    }
}
