using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Control.Calibration;
using EmgForce.Control.Commands;
using EmgForce.Control.Panel;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;
using EmgForce.Models;
using EmgForce.Simulation.Actuators;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Metering;
using Mono.Cecil;

namespace EmgForce.Tests.Safety;

/// <summary>The ways in which a limb could move after a stop, or be held without a word, on whole simulated boards.</summary>
[TestClass]
public sealed class StopTests
{
    private const string Servos = "devkit-servo";

    [TestMethod]
    [DataRow("switch")]
    [DataRow("operator")]
    [DataRow("crash")]
    public void AStopOutlastsResetsUntilAPersonClearsItAndThatOutlastsThemToo(string cause)
    {
        SimulatedBoard board = WornBoard.Armed(Servos);
        Action stop = cause switch { "switch" => () => board.Inject("stop@0+0.1"), "crash" => () => board.Crash(), _ => board.Device.Stop };
        stop();
        for (int reset = 0; reset < 2; reset++)
        {
            board.Run(0.4);
            board.Reboot();
            Assert.IsFalse(board.RunUntil(board.IsArmed, 3));
        }

        Assert.AreEqual((cause == "switch", cause == "crash"), (board.Shows(Fault.StopPressed), board.Shows(Fault.Crash)));
        Assert.AreEqual(cause == "crash", Logged(board).Contains(Fault.Crash));
        board.DoubleClick();
        board.RestUntilActive();
        board.Reboot();
        board.RestUntilActive();
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void ADoubleClickDoesNotClearAStopThatComesJustAfterIt(bool bySwitch)
    {
        SimulatedBoard board = WornBoard.Armed(Servos);
        board.DoubleClick();
        board.Run(0.5);
        Action stop = bySwitch ? () => board.Inject("stop@0+0.1") : board.Device.Stop;
        stop();
        board.Run(0.1);
        Assert.IsFalse(board.RunUntil(board.IsArmed, 3));
        board.DoubleClick();
        board.RestUntilActive();
    }

    /// <summary>Neither a lapsed trial's stop nor one that passes to a program goes through <see cref="Device.Stop()"/>.</summary>
    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void NoKindOfStopLetsARecalibrationStartOrGoOn(bool beforeTheClick)
    {
        SimulatedBoard board = WornBoard.Armed(Servos);
        Device device = board.Device;
        device.Recalibration.Offer();
        if (beforeTheClick)
        {
            device.Supervisor.StopLapsedTrial();
        }

        device.Recalibration.Confirm();
        device.Acknowledge(Supervisor.StopBit, holder: 1);
        board.Run(0.1);
        Assert.AreEqual(beforeTheClick ? RecalibrationOutcome.NotPossible : RecalibrationOutcome.Interrupted, device.Status.Outcome);
    }

    [TestMethod]
    public void AnExceptionInAStepLatchesACrashAsItLeaves()
    {
        Device device = WornBoard.Armed(Servos).Device;
        device.Stop();
        device.Scheduler.Service = new BrokenLink();
        Assert.ThrowsExactly<IOException>(() => Enumerable.Range(0, 10_000).Count(_ => device.Step()));
        Assert.AreEqual(1 << (int)Fault.Crash, device.Status.LatchedFaults);
    }

    [TestMethod]
    public void APowerCutWhileAStopIsStoredBootsStopped()
    {
        SimulatedBoard board = WornBoard.Armed(Servos);
        Device before = board.Device;
        board.Storage.CutPowerAfter(0);
        board.Inject("stop@0+0.1");
        board.Run(0.1);
        Assert.IsFalse(board.RunUntil(board.IsArmed, 4));
        Assert.AreNotSame(before, board.Device);
    }

    [TestMethod]
    public void AButtonThatStaysDownEndsItsMotionAfterOneTravelAndIsLogged()
    {
        SimulatedBoard board = WornBoard.Armed("s3-hbridge");
        var watch = new LimbWatch(board);
        board.Inject("stop");
        board.Run(0.1);
        long pressedUs = board.NowUs;
        board.Inject("button");
        board.Run(40);
        Assert.AreEqual(board.ReleaseEndS(), (watch.UrgedAtUs - pressedUs) / 1e6, 0.1);
        Assert.AreEqual("StopPressed Button", string.Join(' ', Logged(board)));
    }

    [TestMethod]
    public void AStopEndsAReleaseUnderWayAndAFreshPressOpensTheGripAgain()
    {
        SimulatedBoard board = WornBoard.Armed("s3-hbridge");
        var watch = new LimbWatch(board);
        long pressedUs = board.NowUs;
        board.Inject("button@0+2");
        board.Inject("stop@1.2");
        board.Run(3);
        Assert.AreEqual(1.2, (watch.UrgedAtUs - pressedUs) / 1e6, 0.05);
        board.Inject("button@0+1.2");
        board.Run(2);
        Assert.AreEqual(4.2, (watch.UrgedAtUs - pressedUs) / 1e6, 0.1);
    }

    [TestMethod]
    public void FlashWaitsUntilTheButtonHasStoppedMovingTheGrip()
    {
        SimulatedBoard board = WornBoard.Armed("s3-hbridge");
        var watch = new LimbWatch(board);
        long writes = board.Storage.Writes;
        board.Inject("button@0+3");
        board.Inject("battery-empty@1");
        Assert.IsTrue(board.RunUntil(() => board.Storage.Writes > writes, 5));
        Assert.IsInRange(290_000, 400_000, board.NowUs - watch.UrgedAtUs);
        Assert.IsFalse(board.RunUntil(() => watch.UrgedAtUs == board.NowUs, 2));
    }

    [TestMethod]
    public void AnAbilityHandIsFedWhileARecalibrationIsSaved() =>
        Assert.IsInRange(60_000, 250_000, (long)WornBoard.On(new ProcessorCosts(), LongestGapWhileSaving));

    [TestMethod]
    [DataRow("electrode-artefact@0+0.1", "Knock")]
    [DataRow("electrode-off:2", "LeadOff")]
    public void APauseShowsInTheStatusWithItsReason(string fault, string reason)
    {
        SimulatedBoard board = WornBoard.Armed(Servos);
        DeviceStatus status = board.Device.Status;
        board.Inject(fault);
        Assert.IsTrue(board.RunUntil(() => status.Hold != HoldReason.None, 0.5));
        Assert.AreEqual((true, reason, Driver.Nobody), (status.IsArmed, status.Hold.ToString(), status.Driver));
        Assert.IsTrue(board.RunUntil(() => status.Hold == HoldReason.None, 3));
    }

    [TestMethod]
    public void AGestureWithoutARowDoesNothing()
    {
        SimulatedBoard board = WornBoard.Armed("s3-hbridge");
        board.Device.Stop();
        new ButtonActions(board.Device, board.Device.Recalibration).Act(Enum.GetValues<Gesture>().Max() + 1);
        board.Device.Scheduler.Enforce();
        Assert.AreEqual((HoldReason.Stopped, Driver.Nobody), (board.Device.Status.Hold, board.Device.Status.Driver));
    }

    [TestMethod]
    public void AStageThatIsPassedInCanHoldTheLimbAndSayWhy()
    {
        SimulatedBoard board = WornBoard.Start(BoardCatalog.Load(Servos).Setup);
        board.Reset();
        Device device = Firmware.Boot(new WithADoubt(board.Setup, board), board, link: null);
        var watch = new LimbWatch(board);
        for (long endUs = board.NowUs + 4_000_000; board.NowUs < endUs; board.Pass(board.NowUs + 100))
        {
            board.Grasp(device.Status.IsArmed ? 0.8 : 0);
            device.Step();
        }

        Assert.AreEqual((HoldReason.Hum, -1), (device.Status.Hold, watch.UrgedAtUs));
    }

    [TestMethod]
    public void OnlyTheArbiterMovesTheLimb()
    {
        using var control = ModuleDefinition.ReadModule(typeof(Device).Assembly.Location);
        IEnumerable<string> movers =
            from type in control.GetTypes()
            from method in type.Methods.Where(method => method.HasBody)
            from called in method.Body.Instructions.Select(instruction => instruction.Operand).OfType<MethodReference>()
            where called.DeclaringType.Namespace.StartsWith(typeof(ILimb).Namespace, StringComparison.Ordinal)
                && called.Name is nameof(ILimb.Command) or nameof(ILimb.Nudge) or nameof(ILimb.Hold)
            select type.Name;
        Assert.AreEqual(nameof(MotionArbiter), string.Join(' ', movers.Distinct()));
    }

    private static IEnumerable<Fault> Logged(SimulatedBoard board) =>
        Enumerable.Range(0, board.Device.Log.Count).Select(board.Device.Log.FaultAt);

    private static long LongestGapWhileSaving()
    {
        SimulatedBoard board = WornBoard.Armed("ability-hand");
        DeviceStatus status = board.Device.Status;
        board.Inject("cuff-turned:2");
        board.PressToRecalibrate();
        Assert.IsTrue(board.RunUntil(() => status.Recalibration == RecalibrationPhase.Computing, 90), board.Describe());
        var hand = (SimulatedAbilityHand)board.Limb;
        hand.LongestGapUs = 0;
        Assert.IsTrue(board.RunUntil(() => status.Recalibration == RecalibrationPhase.Idle, 40));
        Assert.AreEqual(RecalibrationOutcome.Improved, status.Outcome);
        Console.WriteLine($"The longest gap was {hand.LongestGapUs / 1000} ms.");
        return hand.LongestGapUs;
    }

    private sealed class BrokenLink : IDeviceService
    {
        public void OnFrames(byte[] frames, int offset, int frameCount, int firstSample) => throw new IOException();

        public bool Step(long nowUs) => throw new IOException();
    }

    private sealed class WithADoubt(BoardSetup board, IHardware hardware) : DeviceParts(board, hardware), ICommandStage
    {
        public override CommandChain StagesFor(Decoder decoder) => new([this], new Shaper(decoder.Model.Shaping, decoder.Model.RestLevel));

        public HoldReason Run(int[] estimates, int[] commands) => HoldReason.Hum;

        public void Stop(int[] commands)
        {
        }
    }
}
