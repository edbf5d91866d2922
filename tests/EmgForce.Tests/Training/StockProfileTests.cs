using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Safety;
using EmgForce.Tests.Support;
using EmgForce.Training;

namespace EmgForce.Tests.Training;

[TestClass]
public class StockProfileTests
{
    public static IEnumerable<string> StockBoards => BoardCatalog.Names.Where(name =>
        BoardCatalog.Load(name).Setup is { Platform: Platform.Esp32, Profile: RuntimeProfile.Stock });

    [TestMethod]
    [DataRow(8, 250)]
    [DataRow(4, 500)]
    public void AnMlpWithTheImuKeepsUpWhileRecording(int channels, int rateHz)
    {
        BoardSetup board = BoardCatalog.Load("devkit-servo").Setup;
        (board.FrontEnd.Channels, board.FrontEnd.RateHz) = (channels, rateHz);
        Recording session =
            SyntheticRecording.Make(CueScript.Singles(1), 1, rateHz, new WearerSettings { Channels = channels, ArmMoves = true });
        TrainedModel model = Trainer.Train([session], new TrainingOptions { Kind = "mlp", Board = board }, Console.WriteLine).Model;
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
    [DynamicData(nameof(StockBoards))]
    public void AnMlpFitsEveryChannelOfAShippedBoard(string name)
    {
        BoardSetup board = BoardCatalog.Load(name).Setup;
        TrainedModel model = WornBoard.ModelFor(board, "mlp", armMoves: true);
        Assert.AreEqual(board.FrontEnd.Channels, model.Model.Signal.Channels);
        var load = LoadPrediction.Of(board, model.Bytes);
        Assert.IsNull(load.Misfit, load.Misfit);
    }

    [TestMethod]
    public void WhatCannotKeepUpLosesChannelsWithTheReason()
    {
        BoardSetup board = BoardCatalog.Load("devkit-servo").Setup;
        board.FrontEnd.RateHz = 500;
        List<string> notes = [];
        TrainedModel model = Trainer.Train([Samples.Training], new TrainingOptions { Kind = "ridge", Board = board }, notes.Add).Model;
        Assert.Contains(note => note.StartsWith("No model of 8 channels fits devkit-servo: it needs", StringComparison.Ordinal), notes);
        Assert.IsNull(LoadPrediction.Of(board, model.Bytes).Misfit);
    }
}
