using EmgForce.Boards;
using EmgForce.Client;
using EmgForce.Control.Calibration;
using EmgForce.Control.Safety;
using EmgForce.Devices.Ads1299;
using EmgForce.Link;
using EmgForce.Models;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Nano;
using EmgForce.Tests.Safety;

namespace EmgForce.Tests.Control.Calibration;

[TestClass]
public sealed class RecalibrationTests
{
    private const string Servos = "devkit-servo";

    [TestMethod]
    [DataRow(Servos)]
    [DataRow("s3-accelerated")]
    public void ATurnedCuffIsRepairedAndATripleClickUndoesIt(string name)
    {
        SimulatedBoard board = WornBoard.Armed(name);
        byte[] old = RunningFile(board);
        board.Inject($"cuff-turned:{board.Setup.FrontEnd.Channels / 4}");
        Assert.AreEqual(RecalibrationOutcome.Improved, Finish(Start(board)));
        Assert.AreEqual(6, MotionsObeyed(board));

        board.Reboot();
        board.RestUntilActive();
        CollectionAssert.AreNotEqual(old, RunningFile(board));
        Assert.AreEqual(RecalibrationOutcome.Undone, Undo(board));
        CollectionAssert.AreEqual(old, RunningFile(board));
        Assert.AreEqual(RecalibrationOutcome.NotPossible, Undo(board));
        board.Reboot();
        CollectionAssert.AreEqual(old, RunningFile(board));
    }

    [TestMethod]
    public void AWayThatTheModelNeverCommandsIsNotCued()
    {
        SimulatedBoard board = WornBoard.Armed(Servos);
        DofShaping[] shaping = board.Device.Running.Shaping;
        foreach ((int dof, DofShaping old) in shaping.ToArray().Index())
        {
            shaping[dof] = new DofShaping(old.StartLevel, old.StopLevel, old.Gain, old.MaxStep, old.Confidence, barredSign: -1);
        }

        List<int> cued = [];
        for (Start(board); board.Device.Status.Recalibration == RecalibrationPhase.Showing; board.Run(0.5))
        {
            cued.Add(board.Device.Status.CuedEffort);
        }

        Assert.AreEqual((0, RecalibrationScript.StrongEffort), (cued.Min(), cued.Max()));
    }

    [TestMethod]
    public void ABoardWithoutAModelBuildsOneWhichATripleClickErases()
    {
        var board = new SimulatedBoard(BoardCatalog.Load(Servos).Setup);
        board.Run(2);
        Assert.AreEqual(RecalibrationOutcome.Improved, Finish(Start(board)));
        board.Reboot();
        Assert.AreEqual(6, MotionsObeyed(board));

        board.RestUntilActive();
        Assert.AreEqual(RecalibrationOutcome.Undone, Undo(board));
        board.Run(1);
        Assert.AreEqual(DeviceState.NoModel, board.State());
        Assert.AreEqual(RecalibrationOutcome.NotPossible, Undo(board));
        board.Reboot();
        board.Run(2);
        Assert.AreEqual(DeviceState.NoModel, board.State());
    }

    // The ideal processor writes flash in no time, so the stall is injected, and is longer than the estimate.
    [TestMethod]
    [DataRow("s3-hbridge")]
    [DataRow("s3-dynamixel")]
    public void AStallPastTheWatchdogWhileSavingOrUndoingMovesNothingAndLatchesNothing(string name)
    {
        SimulatedBoard board = WornBoard.Armed(name);
        board.Inject("cuff-turned:2");
        void StallIn(RecalibrationPhase phase, RecalibrationOutcome outcome)
        {
            Assert.IsTrue(board.RunUntil(() => board.Device.Status.Recalibration == phase, 95), board.Describe());
            board.Run(phase == RecalibrationPhase.Undoing ? 0.28 : 0);
            double[] before = Places(board);
            board.Inject("loop-overrun@0+0.5");

            // The injected stall falls between two steps, so it needs the excuse that a write to flash makes for itself.
            board.Device.Watch.ExcuseStall(board.NowUs, board.NowUs + 500_000);
            board.Run(0.4);
            Assert.IsFalse(name == "s3-hbridge" && board.Panel.ActuatorsEnabled, "The watchdog did not notice.");
            Assert.AreEqual(outcome, Finish(board));
            Assert.IsLessThan(0.005, Places(board).Zip(before, (now, then) => Math.Abs(now - then)).Max());
            board.RestUntilActive();
            Assert.IsTrue(board.Panel.ActuatorsEnabled);
        }

        Start(board);
        StallIn(RecalibrationPhase.Saving, RecalibrationOutcome.Improved);
        board.TripleClick();
        StallIn(RecalibrationPhase.Undoing, RecalibrationOutcome.Undone);
        Assert.IsEmpty(board.Limb.Violations);
    }

    [TestMethod]
    [DataRow(Servos)]
    [DataRow("s3-dynamixel")]
    public void DoingNothingKeepsTheModelAndJointsEndWhereTheyBegan(string name)
    {
        SimulatedBoard board = WornBoard.Armed(name);
        byte[] old = RunningFile(board);
        board.Wearer.FollowsRoutine = false;

        // The wrist starts at a limit.
        board.Wearer.Intent = new Intent(0.9, 0, 0);
        board.Run(3);
        board.Wearer.Intent = default;
        Start(board);
        double[] began = Places(board), farthest = new double[began.Length];
        long startUs = board.NowUs;
        for (; board.Device.Status.Recalibration == RecalibrationPhase.Showing; board.Run(0.1))
        {
            Assert.IsFalse(board.IsArmed());
            farthest = [.. Places(board).Select((place, joint) => Math.Max(farthest[joint], Math.Abs(place - began[joint])))];
        }

        Assert.IsLessThan(60_000_000, board.NowUs - startUs);
        Assert.AreEqual(RecalibrationOutcome.NotFollowed, Finish(board));
        Array.ForEach(farthest, share => Assert.AreEqual(0.3, share, 0.03));
        Assert.IsLessThan(0.02, Places(board).Zip(began, (now, then) => Math.Abs(now - then)).Max());
        Assert.IsEmpty(board.Limb.Violations);
        CollectionAssert.AreEqual(old, RunningFile(board));
        board.RestUntilActive();
    }

    [TestMethod]
    [DataRow("button@0+0.1", RecalibrationOutcome.Interrupted)]
    [DataRow("stop", RecalibrationOutcome.Interrupted)]
    [DataRow("battery-empty", RecalibrationOutcome.Interrupted)]
    [DataRow("drdy-high", RecalibrationOutcome.Interrupted)]
    [DataRow("electrode-off:3", RecalibrationOutcome.PoorContact)]
    internal void TroubleEndsItAtOnceWithTheOldModel(string fault, RecalibrationOutcome outcome)
    {
        SimulatedBoard board = WornBoard.Armed(Servos);
        Model old = board.Device.Running;
        Start(board).Run(2.3);
        double? shown = board.Limb.Joints[0].Goal;
        board.Run(0.2);
        Assert.AreNotEqual(shown, board.Limb.Joints[0].Goal, "The limb was not moving.");
        board.Inject(fault);
        board.Run(0.2);
        Assert.AreEqual(outcome, board.Device.Status.Outcome);
        Assert.AreSame(old, board.Device.Running);
        double?[] goals = [.. board.Limb.Joints.Select(joint => joint.Goal)];
        board.Run(1);
        CollectionAssert.AreEqual(goals, board.Limb.Joints.Select(joint => joint.Goal).ToArray());
    }

    [TestMethod]
    public void TheLinkShowsItAndStopsIt()
    {
        SimulatedBoard board = WornBoard.Armed(Servos);
        Model old = board.Device.Running;
        var client = new ScriptedClient(Start(board));
        client.Ask(MessageType.Subscribe, 0, 1);
        board.Run(0.3);
        client.Ask(MessageType.Stop);
        Assert.Contains("recalibrating: the wearer follows the limb", client.Telemetry.OfType<BoardStatus>().Select(Wording.State));
        Assert.AreSame(old, board.Device.Running);
        Assert.AreEqual((RecalibrationPhase.Idle, RecalibrationOutcome.Interrupted), (board.Device.Status.Recalibration, board.Device.Status.Outcome));

        board.PressToRecalibrate();
        Assert.IsFalse(board.RunUntil(() => board.Device.Status.Recalibration != RecalibrationPhase.Idle, 7), "It started while stopped.");
    }

    [TestMethod]
    public void TheBenchTakesOverFromIt()
    {
        SimulatedBoard board = WornBoard.Armed(Servos);
        Model old = board.Device.Running;
        Start(board).Device.Bench(InputMode.Shorted);
        board.Run(1);
        Assert.IsEmpty(board.Device.Running.Description);
        board.Device.Arm();
        Assert.AreSame(old, board.Device.Running);
    }

    [TestMethod]
    public void AWarningWithoutTheSecondPressChangesNothing()
    {
        SimulatedBoard board = WornBoard.Armed(Servos);
        board.HoldForOffer();
        board.Run(4.8);
        Assert.AreEqual(2, board.Panel.Buzzer.Edges, "One beep tells the release's end.");
        board.Inject("button@7+0.2");
        Assert.IsFalse(board.RunUntil(() => board.Device.Status.Recalibration > RecalibrationPhase.Warning, 8));
        Assert.IsGreaterThan(8, board.Panel.Buzzer.Edges);
        Assert.IsTrue(board.IsArmed());
    }

    [TestMethod]
    public void ItStartsFromAnElectrodeFaultThatIsNoLiftedElectrode()
    {
        SimulatedBoard board = WornBoard.Armed(Servos);

        // The old model's limits take the signal of a moved cuff for an artefact on every channel.
        Model model = ModelFile.Read(RunningFile(board));
        Array.ForEach(model.Inputs.Limits, limits => limits.MaxLength = limits.FlatLength + 1);
        board.Device.Install(model, [0, 1, 2]);
        Assert.IsTrue(board.RunUntil(() => board.Shows(Fault.Electrodes), 4));
        Start(board).Run(8);
        Assert.AreEqual(RecalibrationPhase.Showing, board.Device.Status.Recalibration);
    }

    [TestMethod]
    public void APowerCutWhileSavingLeavesTheOldModel()
    {
        SimulatedBoard board = WornBoard.Armed(Servos);
        byte[] old = RunningFile(board);
        board.Inject("cuff-turned:2");
        Start(board).Storage.CutPowerAfter(writes: 2);
        EmgForce.Control.Device before = board.Device;
        Assert.IsTrue(board.RunUntil(() => board.Device != before, 95));
        CollectionAssert.AreEqual(old, RunningFile(board));
    }

    private static double[] Places(SimulatedBoard board) =>
        [.. board.Limb.Joints.Select(joint => joint.Position / (joint.Setup.Max - joint.Setup.Min))];

    private static byte[] RunningFile(SimulatedBoard board) => ModelFile.Write(board.Device.Running);

    private static SimulatedBoard Start(SimulatedBoard board)
    {
        board.PressToRecalibrate();
        Assert.IsTrue(board.RunUntil(() => board.Device.Status.Recalibration == RecalibrationPhase.Showing, 12), board.Describe());
        return board;
    }

    private static RecalibrationOutcome Finish(SimulatedBoard board)
    {
        Assert.IsTrue(board.RunUntil(() => board.Device.Status.Recalibration == RecalibrationPhase.Idle, 95));
        return board.Device.Status.Outcome;
    }

    private static RecalibrationOutcome Undo(SimulatedBoard board)
    {
        board.TripleClick();
        board.Run(1.5);
        return Finish(board);
    }

    /// <summary>Of the six single motions, those in which the intended DoF gets the largest command, the right way.</summary>
    private static int MotionsObeyed(SimulatedBoard board)
    {
        board.Run(1);
        return Enumerable.Range(0, 6).Count(motion =>
        {
            (int dof, int sign) = (motion / 2, 1 - (2 * (motion % 2)));
            board.RestUntilActive();
            board.Wearer.Intent = Intent.Along(dof, 0.6 * sign);
            board.Run(1);
            int[] commands = board.Device.Status.Commands;
            return sign * commands[dof] > 0 && sign * commands[dof] == commands.Max(Math.Abs);
        });
    }
}
