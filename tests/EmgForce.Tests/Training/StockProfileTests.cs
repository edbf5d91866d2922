using System.Collections.Concurrent;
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
    private static readonly ConcurrentDictionary<string, Lazy<TrainedModel>> Defaults = new();

    public static IEnumerable<string> Esp32Boards =>
        BoardCatalog.Names.Where(name => BoardCatalog.Load(name).Setup.Platform == Platform.Esp32);

    /// <summary>What <c>train</c> gives for a built-in board by the estimates. The short form asks for an mlp.</summary>
    internal static TrainedModel DefaultModel(string name) => Defaults.GetOrAdd(name, _ => new(() =>
    {
        BoardSetup board = BoardCatalog.Load(name).Setup;
        var wearer = new WearerSettings { Channels = board.FrontEnd.Channels, ArmMoves = true };
        Recording session = SyntheticRecording.Make(CueScript.Singles(1), 1, board.FrontEnd.RateHz, wearer);
        var options = new TrainingOptions { Kind = Needs.FullChecks ? Trainer.Auto : "mlp" };
        return Trainer.Train([session with { Origin = new(name, "Ads1299") }], options, Console.WriteLine).Model;
    })).Value;

    [TestMethod]
    [DynamicData(nameof(Esp32Boards))]
    public void EveryBuiltInBoardKeepsItsReserveWithItsDefaultModel(string name)
    {
        BoardSetup board = BoardCatalog.Load(name).Setup;
        var load = LoadPrediction.Of(board, DefaultModel(name).Bytes);
        Console.WriteLine($"{name}: {DefaultModel(name).Model.Signal.Channels} channels, {load}");
        Assert.AreEqual(0, load.LostFrames);
        Assert.IsLessThanOrEqualTo(0.85, load.Load);
        Assert.IsLessThanOrEqualTo(0.85 * load.HeapLimitBytes, load.HeapBytes);
    }

    [TestMethod]
    [DataRow("devkit-servo", 64)]
    [DataRow("s3-servo", 48)]
    public void TheDefaultModelKeepsUpWhileRecordingWhateverTheChipsClock(string name, int hopMs)
    {
        BoardSetup board = BoardCatalog.Load(name).Setup;
        TrainedModel model = DefaultModel(name);
        Assert.AreEqual(hopMs, 1000 * model.Model.Signal.HopSamples / model.Model.Signal.RateHz);
        Assert.AreEqual((6, 3), (model.Model.Inputs.ImuInputs, model.Model.Shaping.Length));
        foreach (double clockError in new[] { 0, 0.02, -0.02 })
        {
            var options = new TimedRunOptions { Seconds = Needs.FullChecks ? 120 : 10, Recording = true, ClockError = clockError };
            var run = TimedRun.Measure(board, model.Bytes, options);
            Assert.AreEqual((0, 0, 0, 1), (run.UnreadFrames, run.LostFrames, run.Allocations, run.ArmedShare));
        }
    }

    [TestMethod]
    public void TheRecommendedBoardListensToEveryChannel() => Assert.AreEqual(8, DefaultModel("s3-servo").Model.Signal.Channels);

    [TestMethod]
    public void NoProcessorStaysArmedWhileLosingOverTwoFramesInAHundred()
    {
        const int Seconds = 8;
        BoardSetup board = BoardCatalog.Load("s3-servo").Setup;
        List<double> armedShares = [];
        for (int speed = 300_000; speed <= 800_000; speed += Needs.FullChecks ? 10_000 : 50_000)
        {
            var costs = ProcessorCosts.Of(new ProcessorSpeed(speed, 45_000_000 / speed, 800, 79 * 1024));
            var run = TimedRun.Measure(board, DefaultModel("s3-servo").Bytes, new() { Costs = costs, Seconds = Seconds });
            string story = $"At {speed} IL/s: {run.UnreadFrames} unread, {run.LostFrames} counted, armed for {run.ArmedShare:P0}.";
            Console.WriteLine(story);
            Assert.IsGreaterThanOrEqualTo((0.9 * run.UnreadFrames) - 3, run.LostFrames, story);
            Assert.IsTrue(Math.Max(run.UnreadFrames, run.LostFrames) <= 0.02 * 250 * Seconds || run.ArmedShare < 1, story);
            armedShares.Add(run.ArmedShare);
        }

        Assert.AreEqual((0, 1), (armedShares[0], armedShares[^1]));
    }

    [TestMethod]
    public void WhatCannotKeepUpLosesChannelsWithTheReason()
    {
        BoardSetup board = BoardCatalog.Load("s3-servo").Setup;
        board.FrontEnd.RateHz = 500;
        List<string> notes = [];
        TrainedModel model = Trainer.Train([Samples.Training], new TrainingOptions { Kind = "ridge", Board = board }, notes.Add).Model;
        Assert.Contains(note => note.StartsWith("No model of 8 channels fits s3-servo: it needs", StringComparison.Ordinal), notes);
        Assert.IsNull(LoadPrediction.Of(board, model.Bytes).Misfit);
    }
}
