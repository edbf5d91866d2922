using CsCheck;
using EmgForce.Boards;
using EmgForce.Control.Safety;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Safety;
using EmgForce.Tests.Support;
using EmgForce.Training.Signals;

namespace EmgForce.Tests.Simulation.Board;

[TestClass]
public sealed class SimulatedBoardTests
{
    public static IEnumerable<string> Boards => BoardCatalog.Names;

    [TestMethod]
    [DynamicData(nameof(Boards))]
    public void EveryBoardBootsTwiceWithoutMisusingAPartOrLosingAFrame(string name)
    {
        var board = new SimulatedBoard(BoardCatalog.Load(name).Setup);
        board.Run(1.5);
        board.Reboot();
        Assert.IsTrue(board.RunUntil(() => board.State() == DeviceState.NoModel, 3), board.Describe());
        Assert.AreEqual(0, board.Device.Status.LostFrames + board.Device.Log.Count);
        Assert.AreEqual(
            "", string.Concat(board.FrontEnd.Violations) + string.Concat(board.Imu.Violations) + string.Concat(board.Limb.Violations));
    }

    [TestMethod]
    public void AWrongOrTwiceUsedPinThrows()
    {
        var board = new SimulatedBoard(BoardCatalog.Load("devkit-servo").Setup);
        Assert.Contains(
            "already", Assert.Throws<InvalidOperationException>(() => board.OpenOutput(board.Setup.Panel.LedPin, false)).Message);
        Assert.Contains("pin 12", Assert.Throws<InvalidOperationException>(() => board.OpenPwm(12, 50)).Message);
    }

    [TestMethod]
    public void FramesAndDecisionsAllocateNothing() => Assert.AreEqual(0, BytesAllocatedRunning(_ => { }));

    [TestMethod]
    public void OnePlantedAllocationIsNoticed()
    {
        object planted = null;
        Assert.IsGreaterThan(0, BytesAllocatedRunning(board =>
        {
            long atUs = board.NowUs + 2_000_000;
            planted = null;
            board.Observer = () => planted ??= board.NowUs > atUs ? new object() : null;
        }));
    }

    [TestMethod]
    public void AReplayedRecordingDrivesTheLimb()
    {
        var setup = BoardCatalog.Load("devkit-servo").Setup;
        var model = WornBoard.ModelFor(setup, "mlp");
        var board = new SimulatedBoard(
            setup, Replaying.Person(SyntheticRecording.Make(CueScript.Singles(3), 3, 250), model, 250, Samples.Ignore));
        board.Install(model.Bytes);
        var watch = new LimbWatch(board);
        Assert.IsTrue(board.RunUntil(() => watch.UrgedAtUs > 0, 8));
        Assert.IsGreaterThan(2_000_000, watch.UrgedAtUs, "The recording opens with rest.");
    }

    [TestMethod]
    public void APowerCutLeavesPartOfOneFile()
    {
        var storage = new SimulatedStorage();
        storage.CutPowerAfter(1);
        storage.Write("a", [1, 2], 0, 2, append: false);
        Assert.Throws<PowerCutException>(() => storage.Write("a", [3, 4], 0, 2, append: true));
        CollectionAssert.AreEqual(new byte[] { 1, 2, 3 }, storage.Read("a"));
    }

    [TestMethod]
    public void AFaultReadsBackAsItIsWritten()
    {
        foreach ((FaultKind kind, int argument, int startMs, int ms) in
            Gen.Select(Gen.Enum<FaultKind>(), Gen.Int[0, 8], Gen.Int[0, 9999], Gen.Int[-99, 9999]).Cases(1000))
        {
            var fault = new InjectedFault(kind, 0, startMs / 1000.0, ms < 0 ? double.PositiveInfinity : ms / 1000.0);
            fault = fault with { Argument = fault.IsOnElectrodes || fault.Size > 0 ? argument : 0 };
            Assert.AreEqual(fault, InjectedFault.Parse(fault.ToString()));
        }
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("gremlins")]
    [DataRow("stop:1")]
    [DataRow("button:10")]
    [DataRow("button:2@0+1")]
    [DataRow("stop@-1")]
    [DataRow("stop+1")]
    [DataRow("electrode-off:0")]
    [DataRow("electrode-off:9")]
    [DataRow("link-delay:99999999999")]
    [DataRow("actuator-silent")]
    public void AFaultThatCannotHappenIsRefused(string fault) =>
        Assert.Throws<FormatException>(() => new SimulatedBoard(BoardCatalog.Load("devkit-servo").Setup).Inject(fault));

    private static long BytesAllocatedRunning(Action<SimulatedBoard> change) => Allocation.BytesOf(() =>
    {
        SimulatedBoard board = WornBoard.Armed("devkit-servo");
        board.Run(1);
        change(board);
        return () => board.Run(3);
    });
}
