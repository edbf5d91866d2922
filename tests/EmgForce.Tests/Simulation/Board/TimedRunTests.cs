using EmgForce.Binary;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Metering;
using EmgForce.Tests.Nano;

namespace EmgForce.Tests.Simulation.Board;

[TestClass]
public sealed class TimedRunTests
{
    // So fast that these tests do not depend on how lean the firmware is.
    private static readonly ProcessorCosts Fast = new() { InstructionsPerSecond = 10e6, BusCallUs = 50, NativeCallUs = 2 };

    private static BoardSetup Board => BoardCatalog.Load("devkit-servo").Setup;

    [TestMethod]
    [DataRow(0)]
    [DataRow(0.02)]
    [DataRow(-0.02)]
    public void AFastProcessorLosesNothingAndKnowsItsLoad(double clockError)
    {
        TimedRun run = Run(new() { Costs = Fast, ClockError = clockError, Recording = true, Seconds = 3 });
        Assert.AreEqual(
            (0, 0, 0, 0, false), (run.UnreadFrames, run.LostFrames, run.DroppedTelemetry, run.Allocations, run.TornRead));
        Assert.AreEqual(1, run.ArmedShare);
        Assert.AreEqual(100 * run.Load, run.ReportedLoadPercent, 2);
        Assert.IsGreaterThan(0, run.IdleInstructions);
    }

    [TestMethod]
    public void ARunIsRepeatableAndRecordingCostsMore()
    {
        var options = new TimedRunOptions { Costs = Fast, Seconds = 1 };
        double plain = Run(options).Instructions;
        Assert.AreEqual(plain, Run(options).Instructions);
        Assert.IsGreaterThan(plain + 2000, Run(options with { Recording = true }).Instructions);
    }

    [TestMethod]
    public void EachCostAddsWhatItShouldToTheLoad()
    {
        ProcessorCosts costs = Fast with { CollectionUs = 0 };
        TimedRun before = With(costs), slower = With(costs with { InstructionsPerSecond = 5e6 });
        Assert.AreEqual((slower.Instructions / 5e6) - (before.Instructions / 10e6), slower.Load - before.Load, 0.005);
        Assert.IsInRange(before.BusCalls * 50e-6, before.BusCalls * 100e-6, With(costs with { BusCallUs = 100 }).Load - before.Load);
        Assert.IsGreaterThan(before.Load + (before.Steps * 40e-6), With(costs with { NativeCallUs = 52 }).Load);

        // 250 frames of 27 bytes at 3.6 MHz take 1.5 % of the time.
        Assert.IsInRange(0.015, 0.025, With(costs with { InstructionsPerSecond = 1e9, BusCallUs = 2, NativeCallUs = 0 }).Load);

        static TimedRun With(ProcessorCosts costs) => Run(new() { Costs = costs, Seconds = 1 });
    }

    [TestMethod]
    public void ALongCollectionLosesFramesAndTheFirmwareCountsThem()
    {
        ProcessorCosts costs = Fast with { CollectionUs = 9000, FlashSectorUs = 0 };
        TimedRun run = Run(new() { Costs = costs, Seconds = 6 });
        Assert.IsGreaterThanOrEqualTo(5, run.Collections);
        Assert.IsGreaterThanOrEqualTo(run.Collections, run.UnreadFrames);
        Assert.AreEqual(run.UnreadFrames, run.LostFrames, 0.25 * run.UnreadFrames);
        Assert.IsInRange(10_000, 14_000, run.WorstSliceUs);
        Assert.AreEqual(run.WorstSliceUs, run.ReportedWorstSliceUs, 500.0);
    }

    [TestMethod]
    public void AModelTooHeavyForTheProcessorLosesFrames()
    {
        TimedRun run = Run(new() { Costs = new() { InstructionsPerSecond = 100_000 }, Seconds = 2 });
        Assert.IsGreaterThan(0.95, run.Load);
        Assert.IsGreaterThan(20, run.UnreadFrames);
        Assert.IsGreaterThan(0.9 * run.UnreadFrames, run.LostFrames);
        Assert.AreEqual(0, run.ArmedShare);
    }

    [TestMethod]
    public void NoSlowProcessorStaysArmedWhileLosingOverTwoFramesInAHundred()
    {
        for (int speed = 395_000; speed <= 435_000; speed += Support.Needs.FullChecks ? 5000 : 20_000)
        {
            var options = new TimedRunOptions { Costs = new() { InstructionsPerSecond = speed }, Seconds = 20 };
            var run = TimedRun.Measure(Board, Safety.WornBoard.ModelFor(Board, "mlp").Bytes, options);
            string story = $"At {speed} IL/s: {run.UnreadFrames} lost, {run.LostFrames} counted, armed for {run.ArmedShare:P0}.";
            Assert.IsGreaterThanOrEqualTo((0.9 * run.UnreadFrames) - 3, run.LostFrames, story);
            Assert.IsTrue(run.UnreadFrames <= 100 || run.ArmedShare < 1, story);
        }
    }

    [TestMethod]
    public void LoggingAFaultToFlashStallsTheLoop()
    {
        TimedRun run = Run(new() { Costs = Fast, Faults = ["stop@0.1"], Seconds = 4 });
        Assert.IsGreaterThanOrEqualTo(Fast.FlashSectorUs, run.WorstSliceUs);
        Assert.IsGreaterThan(10, run.UnreadFrames);
    }

    [TestMethod]
    public void ALinkTooSlowForTheSamplesDropsTelemetry()
    {
        BoardSetup board = Board;
        board.Link.Baud = 38_400;
        TimedRun run = Run(new() { Costs = Fast, Recording = true, Seconds = 2 }, board);
        Assert.IsGreaterThan(10, run.DroppedTelemetry);
        Assert.AreEqual(0, run.UnreadFrames);
    }

    [TestMethod]
    public void APredictionKeepsAReserveAndNamesTheLimit()
    {
        var prediction = LoadPrediction.Of(Board, BoardModels.Of("mlp"), new(10_000_000, 50, 800, 79 * 1024));
        double demand = Run(new() { Costs = Fast, Recording = true }).Instructions;
        Assert.AreEqual(demand, prediction.Instructions, 0.15 * demand);
        Assert.IsInRange(BoardModels.Of("mlp").Length + NanoHeap.RuntimeBytes, 130_000, prediction.HeapBytes);

        var fits = new LoadPrediction(400_000, 0.85, 0, 85 * 1024, 100 * 1024);
        Assert.IsNull(fits.Misfit);
        Assert.Contains("86 % of the processor's time", (fits with { Load = 0.851 }).Misfit);
        Assert.Contains("86 of the board's 100 kB", (fits with { HeapBytes = fits.HeapBytes + 1 }).Misfit);
        Assert.IsNull((fits with { Load = 0.99, HeapBytes = fits.HeapLimitBytes }).Overload);
        Assert.Contains("memory", (fits with { HeapBytes = fits.HeapLimitBytes + 1 }).Overload);
        Assert.Contains("lose frames", (fits with { LostFrames = 1 }).Overload);
        Assert.Throws<BadDataException>(() => LoadPrediction.Of(BoardCatalog.Load("s3-dynamixel").Setup, BoardModels.Of("mlp")));
    }

    [TestMethod]
    public void TheHeapIsCountedInBlocksAndEachObjectOnce()
    {
        byte[] shared = new byte[5];
        Assert.AreEqual(48 + 36, NanoHeap.BytesOf(new[] { shared, shared }, []));
        Assert.AreEqual(108, NanoHeap.BytesOf(new long[10], []));
        Assert.AreEqual(24, NanoHeap.BytesOf("elevenchars", []));

        System.Reflection.Assembly[] devices = [typeof(EmgForce.Devices.Buses.Uart).Assembly];
        Assert.AreEqual(6 * 12, NanoHeap.BytesOf(new EmgForce.Devices.Buses.Uart(), devices) - NanoHeap.BytesOf(0, devices));
    }

    [TestMethod]
    public void CostsOutsideAMeteredContextAreRefused() =>
        Assert.Throws<InvalidOperationException>(() => new SimulatedBoard(Board, costs: Fast));

    private static TimedRun Run(TimedRunOptions options, BoardSetup board = null) =>
        TimedRun.Measure(board ?? Board, BoardModels.Of("mlp"), options);
}
