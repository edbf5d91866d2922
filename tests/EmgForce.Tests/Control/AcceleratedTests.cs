using EmgForce.Binary;
using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Link;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Simulation;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Bench.Client;
using EmgForce.Tests.Control.Linking;
using EmgForce.Tests.Nano;
using EmgForce.Tests.Safety;
using EmgForce.Tests.Support;
using EmgForce.Training;

namespace EmgForce.Tests.Control;

[TestClass]
public sealed class AcceleratedTests
{
    // The wearer has three motions, so each drives two DoF.
    private static readonly Lazy<TrainedModel> FullSize = new(() =>
    {
        Recording session = SyntheticRecording.Make(
            CueScript.Singles(1, passes: 2), 1, 2000, new WearerSettings { Channels = 16, ArmMoves = true });
        IEnumerable<Signal> twins = session.Signals.Where(signal => signal.Role == SignalRole.Target)
            .Select(target => target with { Label = "second " + target.Label });
        return Trainer.Train(
            [session with { Signals = [.. session.Signals, .. twins] }], new TrainingOptions { Kind = "mlp" }, Samples.Ignore).Model;
    });

    public static IEnumerable<string> Kinds => BoardModels.Kinds;

    private static BoardSetup Setup => BoardCatalog.Load("s3-accelerated").Setup;

    [TestMethod]
    [DataRow(0.02)]
    [DataRow(-0.02)]
    public void WhatRemainsInCSharpFitsTheBudget(double clockError)
    {
        Model model = FullSize.Value.Model;
        Assert.AreEqual(
            (16, 2000, 50, 6, 7, 9),
            (model.Signal.Channels, model.Signal.RateHz, model.Signal.HopSamples, model.Shaping.Length, model.Inputs.Features.Length,
                model.Inputs.ImuInputs));
        var run = TimedRun.Measure(Setup, Trial.NeverStill(model), new() { Seconds = 2, Recording = true, ClockError = clockError });
        Console.WriteLine($"{run.Instructions:N0} IL/s, {run.Load:0 %} load");
        Assert.IsInRange(0.3, 1 - LoadPrediction.Reserve, run.Load);
        Assert.AreEqual((0, 0, 0, 0, 1), (run.UnreadFrames, run.LostFrames, run.DroppedTelemetry, run.Allocations, run.ArmedShare));
        Assert.AreEqual(80 * (1 + clockError), run.Decisions, 1.5);
    }

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void EightChannelsAndThreeDofFitAtFullSize(string kind)
    {
        Recording session = SyntheticRecording.Make(CueScript.Singles(1, passes: 1), 1, 2000, new WearerSettings { ArmMoves = true });
        Model model = Trainer.Train([session], new TrainingOptions { Kind = kind }, Samples.Ignore).Model.Model;
        Assert.HasCount(kind switch { "loglinear" => 1, "ridge" => 5, _ => 7 }, model.Inputs.Features);
        var load = LoadPrediction.Of(Setup, Trial.NeverStill(model));
        Assert.IsNull(load.Misfit);
    }

    [TestMethod]
    public void AStockRuntimeRefusesWhatNeedsTheAccelerator()
    {
        var stock = new SimulatedBoard(BoardCatalog.Load("devkit-servo").Setup);
        stock.Setup.FrontEnd.Channels = 16;
        Assert.Contains("needs the accelerator", Assert.Throws<BadDataException>(() => stock.Install(FullSize.Value.Bytes)).Message);

        // This rig's description asks for the accelerator, and its hardware has none.
        using var server = new RigServer(LinkRig.Stopped(LinkModels.Board(8, 1000)));
        using BoardClient client = BoardClient.Open(server.Port);
        Assert.AreEqual(RuntimeProfile.Stock, client.Info().Profile);
        Assert.Contains("has no accelerator", Assert.Throws<Exception>(() => client.WriteBoard(Setup)).Message);
    }

    [TestMethod]
    public void GarbageIsCollectedBeforeItsPauseCouldLatchAnOverrun()
    {
        var costs = ProcessorCosts.Of(Setup);
        Assert.IsGreaterThan(145_000, costs.PauseUs(costs.MostGarbageBytes));

        // The IMU's transfers fill the heap in under 100 s.
        double seconds = Support.Needs.FullChecks ? 120 : 2;
        var run = TimedRun.Measure(Setup, FullSize.Value.Bytes, new() { Seconds = seconds });
        Assert.AreEqual((0, 0, 1), (run.UnreadFrames, run.LostFrames, run.ArmedShare));
        Assert.IsGreaterThan(3 * seconds, run.Collections);
        Assert.IsLessThan(8000, run.WorstPauseUs);
    }

    [TestMethod]
    public void AProcessorThatIsChargedCatchesUpAfterAPause()
    {
        var run = TimedRun.Measure(
            Setup, FullSize.Value.Bytes, new() { Seconds = 2, Recording = true, Faults = ["loop-overrun@0.31+0.1"] });
        Assert.AreEqual((0, 0, 0, 1), (run.UnreadFrames, run.LostFrames, run.DroppedTelemetry, run.ArmedShare));
        Assert.AreEqual(80, run.Decisions, 1.5);
    }

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void BothProfilesDecideAlike(string kind)
    {
        Model model = Samples.Trained(kind).Model.Model;
        var random = new Random(1);
        int[][] counts = [.. Enumerable.Range(0, model.Signal.Channels).Select(channel => Enumerable.Range(0, 4000)
            .Select(sample => (int)((random.NextDouble() - 0.5) * 4000 * (1.1 + Math.Sin((sample / 300.0) + channel)))).ToArray())];
        IReadOnlyList<Decision> managed = Replay.Run(model, [.. counts.Select(channel => channel[..3000])]);
        IReadOnlyList<Decision> native = AcceleratedReplay(model, counts, managed.Count);
        Assert.IsGreaterThan(20, managed.DistinctBy(decision => decision.Estimates[0]).Count());
        CollectionAssert.AreEqual(managed.Select(Text).ToList(), native.Select(Text).ToList());

        static string Text(Decision d) => $"{d.LastSample} {d.State} {string.Join(' ', d.Estimates)} {string.Join(' ', d.Commands)}";
    }

    [TestMethod]
    [DataRow("mlp")]
    [DataRow("tcn")]
    public void APauseLosesNoFrameAndIssuesNoStaleCommand(string kind)
    {
        SimulatedBoard steady = Moving(kind), paused = Moving(kind);
        Dictionary<int, string> expected = [], seen = [];
        steady.Observer = () => expected[steady.Device.Status.LastSample] = string.Join(' ', steady.Device.Status.Estimates);
        steady.Run(3.1);

        DeviceStatus status = paused.Device.Status;
        long framesAhead = paused.FrontEnd.ConvertedFrames - status.LastSample, unread = paused.FrontEnd.UnreadFrames;
        int hop = paused.Device.Running.Signal.HopSamples, decisions = status.Decisions, stale = 0, moving = 0;
        paused.Observer = () =>
        {
            Assert.IsTrue(paused.Panel.ActuatorsEnabled && paused.IsArmed(), paused.Describe());
            if (status.Decisions != decisions)
            {
                decisions = status.Decisions;
                seen[status.LastSample] = string.Join(' ', status.Estimates);
                bool old = paused.FrontEnd.ConvertedFrames - status.LastSample > 2 * hop, moves = status.Commands.Any(c => c != 0);
                Assert.IsFalse(old && moves, paused.Describe());
                (stale, moving) = (stale + (old ? 1 : 0), moves ? moving + 1 : 0);
            }
        };

        // The pauses begin at ten places within a hop.
        for (int pause = 0; pause < 10; pause++)
        {
            paused.Inject("loop-overrun@0+0.1");
            paused.Run(0.3025);
        }

        Assert.IsLessThan(2 * hop, framesAhead);
        Assert.AreEqual((0, unread, 0), (status.LostFrames, paused.FrontEnd.UnreadFrames, paused.Accelerator.Trips));
        Assert.AreEqual(121, seen.Count, 1.0);
        Assert.IsGreaterThanOrEqualTo(20, stale);
        Assert.IsGreaterThan(4, moving);
        Assert.IsTrue(seen.All(decision => expected[decision.Key] == decision.Value));
    }

    [TestMethod]
    public void ADecisionThatWasUnderWayBeforeAPauseIsStaleToo()
    {
        SimulatedBoard board = Moving("mlp");
        DeviceStatus status = board.Device.Status;
        for (int afterUs = 0; afterUs < 1900; afterUs += 20)
        {
            int decisions = status.Decisions;
            Assert.IsTrue(board.RunUntil(() => status.Decisions != decisions && status.Commands.Any(c => c != 0), 1));
            board.RunUntil(board.NowUs + 23_000 + afterUs);
            decisions = status.Decisions;
            board.Pass(board.NowUs + 100_000);
            while (status.Decisions == decisions)
            {
                board.RunUntil(board.NowUs + 1);
            }

            Assert.IsTrue(status.Commands.All(command => command == 0), $"{afterUs} µs");
        }
    }

    [TestMethod]
    [DataRow(0.2, false)]
    [DataRow(2.0, true)]
    public void ALongerStallTripsTheWatchdog(double seconds, bool overruns)
    {
        SimulatedBoard board = Moving("mlp");
        board.Inject(FormattableString.Invariant($"loop-overrun@0+{seconds}"));
        board.Run(0.12);
        Assert.IsTrue(board.Panel.Enable.High);
        board.Run(0.031);
        Assert.AreEqual((false, 1), (board.Panel.Enable.High, board.Accelerator.Trips));
        board.Run(seconds + 1);
        Assert.IsTrue(board.Shows(Fault.LoopOverrun) && board.Device.Status.Commands.All(command => command == 0));
        Assert.AreEqual(overruns, board.Device.Status.LostFrames > 0);

        board.DoubleClick();
        board.RestUntilActive();
        Assert.IsTrue(board.Panel.ActuatorsEnabled);
    }

    [TestMethod]
    [DataRow("drdy-high", Fault.FrontEnd)]
    [DataRow("drdy-low", Fault.FrontEnd)]
    [DataRow("spi-zeros", Fault.FrontEnd)]
    [DataRow("bit-slip", Fault.FrontEnd)]
    [DataRow("chip-reset", Fault.FrontEnd)]
    [DataRow("dropped-frames:10", Fault.FramesLost)]
    [DataRow("drdy-high@0+0.01", Fault.FramesLost)]
    [DataRow("dropped-frames:100", Fault.None)]
    [DataRow("spi-ones@0+0.002", Fault.None)]
    public void FramesAreJudgedAsOnAStockBoard(string fault, Fault shown)
    {
        SimulatedBoard board = Moving("mlp");
        DeviceStatus status = board.Device.Status;
        board.Inject(fault);
        Assert.AreEqual(shown != Fault.None, board.RunUntil(() => !board.IsArmed(), shown == Fault.None ? 1 : 0.1), board.Describe());
        Assert.AreEqual((1 << (int)shown) & ~1, status.Faults);
        Assert.AreEqual(shown == Fault.FrontEnd, status.FrontEndRestarts > 0);
        Assert.IsTrue(shown == Fault.FrontEnd || status.LostFrames + status.MisframedFrames > 0);
        board.ClearFaults();
        board.RestUntilActive();
    }

    [TestMethod]
    public void BothProfilesSendTheSameSamples()
    {
        string[] managed = Stream(accelerated: false), native = Stream(accelerated: true);
        Assert.IsGreaterThan(30, managed.Length);
        CollectionAssert.AreEqual(managed[..30], native[..30]);

        static string[] Stream(bool accelerated)
        {
            var board = new SimulatedBoard(Setup);
            board.Tap = accelerated ? null : board;
            board.Reboot();
            board.Link.Send(Link.Frames.Of((int)MessageType.Subscribe, 1, [Protocol.SampleStream, 0]));
            board.Run(1.2);
            byte[] bytes = new byte[1 << 18];
            var reader = new MessageReader(Protocol.MaxPayload, board.Checksum);
            return [.. Link.Frames.Feed(reader, bytes.AsSpan(0, board.Link.Receive(bytes)))
                .Where(message => message.Type == (int)MessageType.Samples).Select(message => Convert.ToHexString(message.Payload))];
        }
    }

    private static SimulatedBoard Moving(string kind)
    {
        var board = new SimulatedBoard(Setup, new LiveWearer(2, new WearerSettings()));
        board.Install(Samples.Trained(kind).Model.Bytes);
        board.RestUntilActive();
        board.Grasp(0.6);
        Assert.IsTrue(board.RunUntil(() => board.Device.Status.Commands.Any(command => command != 0), 1));
        return board;
    }

    private static List<Decision> AcceleratedReplay(Model model, int[][] counts, int count)
    {
        BoardSetup setup = ReplayHardware.BoardFor(model);
        setup.Profile = RuntimeProfile.Accelerated;
        var stock = new ReplayHardware(setup, new Replay.RecordedElectrodes(counts), null);
        var native = new EmgForce.Simulation.Acceleration.SimulatedAccelerator(
            stock.Time, stock.FrontEnd, new FrontEndWiring(stock.FrontEnd, new FaultSchedule()), new SimulatedUart(stock.Time, 1),
            new WatchedPin(stock.Time));
        stock.Time.OtherCore = native;
        var device = new Device(new DeviceParts(setup, new EmgForce.Simulation.Acceleration.AcceleratedHardware(stock, native, null)));
        device.Controller.ArmsWithoutRest = true;
        int dofs = model.Shaping.Length;
        device.Install(model, [.. Enumerable.Range(0, dofs)]);
        List<Decision> decisions = [];
        for (DeviceStatus status = device.Status; decisions.Count < count;)
        {
            stock.Time.AdvanceTo(device.Step() ? 0 : device.WakeAtUs);
            if (status.Decisions > decisions.Count)
            {
                decisions.Add(new Decision(status.LastSample, status.State, status.Estimates[..dofs], status.Commands[..dofs]));
            }
        }

        return decisions;
    }
}
