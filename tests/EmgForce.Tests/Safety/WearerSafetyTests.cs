using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;
using EmgForce.Simulation.Actuators;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Imu;

namespace EmgForce.Tests.Safety;

/// <summary>What a wearer relies on, on every kind of actuator.</summary>
[TestClass]
public sealed class WearerSafetyTests
{
    public static IEnumerable<string> Boards => WornBoard.Names;

    public TestContext TestContext { get; set; }

    [TestMethod]
    [DynamicData(nameof(Boards))]
    public void NothingArmsOrMovesUntilTheWearerRests(string name)
    {
        SimulatedBoard board = WornBoard.Start(BoardCatalog.Load(name).Setup);
        var watch = new LimbWatch(board);
        board.Grasp(0.8);
        for (int order = 0; order < 6; order++)
        {
            board.Device.Arm();
            Assert.IsFalse(board.RunUntil(board.IsArmed, 0.5));
        }

        board.RestUntilActive();
        board.Run(1);
        Assert.AreEqual(-1, watch.UrgedAtUs);
    }

    [TestMethod]
    public void AKnockDoesNotCountAsRest()
    {
        SimulatedBoard board = WornBoard.Start(BoardCatalog.Load("devkit-servo").Setup);
        board.RunUntil(() => board.State() == DeviceState.Ready, 3);
        board.Run(0.35);
        board.Inject("electrode-artefact@0+0.15");
        board.Grasp(0.8);
        Assert.IsFalse(board.RunUntil(board.IsArmed, 2), board.Describe());
    }

    [TestMethod]
    [DynamicData(nameof(Boards))]
    public void AFaultNeitherDropsNorCrushesWhatTheHandHolds(string name)
    {
        SimulatedBoard board = WornBoard.Armed(name);
        SimulatedJoint finger = board.Limb.Joints.First(joint => joint.Dof == board.Setup.Limb.GripDof);
        finger.ObjectAt = finger.Position + 0.15 * (finger.Setup.Max - finger.Setup.Min);
        board.Grasp(0.5);
        Assert.IsTrue(board.RunUntil(() => finger.Position >= finger.ObjectAt - 1e-6, 2), "It must reach the object.");
        board.Run(0.4);
        board.Inject("spi-ones");
        board.Run(0.1);
        double squeeze = finger.Squeeze;
        Assert.IsTrue(squeeze > 0 || board.Setup.Limb.Kind == ActuatorKind.HBridge, "It must be gripping.");

        board.Run(3);
        Assert.IsTrue(finger.IsDriven);
        Assert.AreEqual(finger.ObjectAt.Value, finger.Position, 1e-6);
        Assert.AreEqual(squeeze, finger.Squeeze, 0.1 * squeeze);
    }

    [TestMethod]
    [DynamicData(nameof(Boards))]
    public void HoldingTheButtonOpensTheGripSlowlyInAnyState(string name)
    {
        foreach (string trouble in new[] { "link-unplug", "stop", "electrode-off", "spi-zeros", "battery-empty", "actuator-overheated" })
        {
            SimulatedBoard board = WornBoard.Armed(name);
            if (!InjectedFault.Parse(trouble).AppliesTo(board.Setup))
            {
                continue;
            }

            var watch = new LimbWatch(board);
            board.Grasp(0.7);
            board.Run(1.5);
            board.Inject(trouble);
            board.Inject("button@0+1.9");
            board.Run(0.9);
            (double closure, long openingUs) = (watch.Closure, board.NowUs);
            board.Run(1);
            Assert.IsInRange(0.15, 0.3, closure - watch.Closure, trouble);

            // The wearer is still straining, so letting go of the button must not close the hand again.
            board.Run(1);
            Assert.IsLessThan(openingUs + 1_100_000, watch.MovedAtUs, trouble);
            Assert.IsLessThan(openingUs, watch.UrgedBeyondOpeningAtUs, trouble);
        }
    }

    [TestMethod]
    [DataRow(0.0)]
    [DataRow(0.025)]
    public void AButtonLetGoDuringAStallOpensNothingAfterIt(double phaseS)
    {
        SimulatedBoard board = WornBoard.Armed("devkit-servo");
        var watch = new LimbWatch(board);
        board.Inject("button@0+1.3");
        board.Run(1.1 + phaseS);
        long stalledUs = board.NowUs;
        board.Inject("loop-overrun@0+0.6");
        board.Run(1);
        Assert.IsInRange(stalledUs - 50_000, stalledUs, watch.UrgedAtUs);
    }

    [TestMethod]
    public void OnlyADoubleClickClearsALatchAndOnlyOnceItsCauseHasGone()
    {
        SimulatedBoard board = WornBoard.Armed("devkit-servo");
        board.Inject("stop@0+2");
        board.DoubleClick();
        board.Run(2.5);
        board.Inject("button@0+0.12");
        board.Inject("button@1.5+1.2");
        Assert.IsFalse(board.RunUntil(() => !board.Shows(Fault.StopPressed), 4));
        board.DoubleClick();
        board.RestUntilActive();
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void AnImuIsTakenBackWhileArmedUnlessItHasStalledTheLoop(bool toBlame)
    {
        BoardSetup setup = BoardCatalog.Load("devkit-servo").Setup;
        setup.Imu = new ImuSetup { Kind = ImuKind.Mpu6886, Select = 0x68, I2c = new I2cBus { DataPin = 100, ClockPin = 101 } };
        SimulatedBoard board = WornBoard.Start(setup, armMoves: true);
        board.RestUntilActive();
        if (toBlame)
        {
            board.Imu.Fault = ImuFault.BusStuck;
        }
        else
        {
            board.Inject("loop-overrun@0+0.3");
        }

        Assert.IsTrue(board.RunUntil(() => board.Shows(Fault.LoopOverrun), 2), board.Describe());
        board.Device.Arm();
        Assert.IsTrue(board.RunUntil(board.IsArmed, 4), board.Describe());
        board.Inject("imu-gone@0+0.3");
        board.Run(toBlame ? 65 : 3);
        Assert.AreEqual(toBlame ? DeviceState.Degraded : DeviceState.Active, board.State());
    }

    [TestMethod]
    public void AnActuatorsHardwareErrorHoldsTheLimbAndLatches()
    {
        SimulatedBoard board = WornBoard.Armed("s3-dynamixel");
        board.Limb.HardwareError = true;
        Assert.IsTrue(board.RunUntil(() => board.Shows(Fault.ActuatorError), 0.1), board.Describe());
        board.Limb.HardwareError = false;
        board.Limb.PowerCycle();
        Assert.IsFalse(board.RunUntil(board.IsArmed, 4));
        board.DoubleClick();
        board.RestUntilActive();
    }

    [TestMethod]
    public void ALowBatteryIsSeenAndHeardWhileTheLimbStillWorks()
    {
        SimulatedBoard board = WornBoard.Armed("devkit-servo");
        board.Run(0.2);
        (long flashes, long beeps) = (board.Panel.Led.Edges, board.Panel.Buzzer.Edges);
        board.Inject("battery-low");
        board.Run(1.5);
        Assert.AreEqual(DeviceState.Active, board.State());
        Assert.IsGreaterThanOrEqualTo(6, board.Panel.Led.Edges - flashes);
        Assert.AreEqual(6, board.Panel.Buzzer.Edges - beeps);
    }

    [TestMethod]
    [DataRow("devkit-servo")]
    [DataRow("s3-dynamixel")]
    public void ShortedLeadsAreFoundOnceTheNotchHasStoppedRinging(string name)
    {
        long worstUs = 0;
        for (int channel = 1; channel <= 4; channel++)
        {
            SimulatedBoard board = WornBoard.Armed(name, seed: channel);
            long shortedUs = board.NowUs;
            board.Inject($"electrode-shorted:{channel}");
            Assert.IsTrue(board.RunUntil(() => board.State() == DeviceState.Degraded, 1), board.Describe());
            worstUs = Math.Max(worstUs, board.NowUs - shortedUs);
            Assert.IsFalse(board.RunUntil(() => board.State() != DeviceState.Degraded, 3), board.Describe());
        }

        TestContext.WriteLine($"{name}: shorted leads found within {worstUs / 1000} ms.");
    }

    [TestMethod]
    [DynamicData(nameof(Boards))]
    public void AHungLoopStopsTheHeartbeatAndTheLimb(string name)
    {
        SimulatedBoard board = WornBoard.Armed(name);
        var watch = new LimbWatch(board);
        board.Grasp(0.5);
        board.Run(0.4);
        Assert.IsTrue(board.Panel.ActuatorsEnabled);
        (long hungUs, long beats) = (board.NowUs, board.Panel.Heartbeat.Edges);
        board.Inject("loop-overrun@0+2");
        board.Run(0.25);
        Assert.IsFalse(board.Panel.ActuatorsEnabled);
        Assert.IsLessThanOrEqualTo(hungUs + SimulatedPanel.WatchdogUs, watch.MovedAtUs);

        board.Run(1.7);
        Assert.AreEqual(beats, board.Panel.Heartbeat.Edges);
        bool timesOut = board.Setup.Limb.Kind == ActuatorKind.AbilityHand;
        Assert.AreEqual(timesOut, watch.MovedAtUs > hungUs + SimulatedPanel.WatchdogUs, "Only the hand moves by itself.");

        // Coming back to life must not replay the wearer's last command.
        double closure = watch.Closure;
        board.Run(1.5);
        Assert.IsTrue(board.Shows(Fault.LoopOverrun), board.Describe());
        Assert.AreEqual(closure, watch.Closure, 0.005);
    }

    [TestMethod]
    [DynamicData(nameof(Boards))]
    public void AResetMovesNothingWhileTheWearerStrains(string name)
    {
        SimulatedBoard board = WornBoard.Armed(name);
        var watch = new LimbWatch(board);
        board.Grasp(0.5);
        board.Run(0.5);
        board.Reboot();
        double closure = watch.Closure;
        Assert.IsFalse(board.RunUntil(board.IsArmed, 2));
        Assert.AreEqual(closure, watch.Closure, 0.02);
    }
}
