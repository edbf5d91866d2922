using EmgForce.Control;
using EmgForce.Control.Calibration;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;

namespace EmgForce.Tests.Control;

[TestClass]
public class MotionArbiterTests
{
    private const int TickUs = 25_000;

    private readonly DeviceStatus _status = new();
    private readonly LimbSetup _setup = new() { Dofs = [new(), new(), new()], GripDof = 2 };
    private readonly ToldLimb _limb = new();
    private readonly MotionArbiter _arbiter;
    private bool _settled = true, _impaired;
    private long _nowUs = 1_000_000;

    public MotionArbiterTests()
    {
        _arbiter = new MotionArbiter(_limb, _setup, _status);
        _arbiter.UseModel([2, -1, 0]);
    }

    [TestMethod]
    public void ItArmsOnlyAfterHalfASecondOfUnbrokenRest()
    {
        Assert.AreEqual("Ready AwaitingRest Nobody: hold", After(19));
        Assert.AreEqual("Ready AwaitingRest Nobody: hold", After(1, atRest: false));
        Assert.AreEqual("Ready AwaitingRest Nobody: hold", After(19));
        Assert.AreEqual("Active None Wearer: 30 0 10", After(1));
        _impaired = true;
        Assert.AreEqual("Degraded None Wearer: 30 0 10", After(5, atRest: false));
    }

    [TestMethod]
    [DataRow("Fault", "Fault")]
    [DataRow("Stopped", "Ready")]
    [DataRow("Recalibration", "Ready")]
    [DataRow("Settling", "SelfTest")]
    [DataRow("NoModel", "NoModel")]
    [DataRow("Saving", "Ready")]
    public void EachReasonHoldsTheLimbAtOnceAndOnlyAFreshRestArmsItAgain(string reason, string state)
    {
        void Set(bool on)
        {
            _status.Faults = on && reason == "Fault" ? 1 << (int)Fault.Imu : 0;
            _status.Stop = on && reason == "Stopped" ? StopOwner.Program : StopOwner.Nobody;
            _status.Recalibration = on && reason == "Recalibration" ? RecalibrationPhase.Warning : RecalibrationPhase.Idle;
            _status.LatchesUnsaved = on && reason == "Saving";
            _settled = !(on && reason == "Settling");
            _arbiter.UseModel(on && reason == "NoModel" ? null : [2, -1, 0]);
        }

        After(20);
        Set(true);
        Assert.AreEqual($"{state} {reason} Nobody: hold", After(1));
        Assert.AreEqual($"{state} {reason} Nobody: hold", After(40));
        Set(false);
        Assert.AreEqual("Ready AwaitingRest Nobody: hold", After(19));
        Assert.AreEqual("Active None Wearer: 30 0 10", After(1));
    }

    [TestMethod]
    public void APauseHoldsAnArmedLimbAndSaysWhy()
    {
        After(20);
        _arbiter.Pause(HoldReason.Knock);
        Assert.IsTrue(_arbiter.Update(true, false, _nowUs));
        Assert.AreEqual("Active Knock Nobody: hold", Now());
        Assert.IsFalse(_arbiter.IsStill(_nowUs + 1_000_000));
        Assert.AreEqual("Active None Wearer: 30 0 10", After(1, atRest: false));
    }

    [TestMethod]
    public void ADofThatTheNextModelDoesNotDriveIsLeftAtZero()
    {
        After(20);
        _arbiter.UseModel([1, -1, -1]);
        Assert.AreEqual("Active None Wearer: 0 10 0", After(1));
    }

    [TestMethod]
    public void TheButtonOpensTheGripInAnyStateUntilANewerStop()
    {
        After(20);
        _arbiter.WantRelease(true);
        Assert.AreEqual("Ready ReleaseButton ReleaseButton: 2 at -1024", After(1));
        _status.Faults = 1 << (int)Fault.StopPressed;
        Assert.AreEqual("Fault Fault ReleaseButton: 2 at -1024", After(1));

        _status.StopCount++;
        _arbiter.WantRelease(false);
        _arbiter.WantRelease(true);
        Assert.AreEqual("Fault Fault Nobody: hold", After(1));
        _arbiter.WantRelease(false);
        _status.StopCount++;
        _arbiter.NotePress();
        _arbiter.WantRelease(true);
        Assert.AreEqual("Fault Fault ReleaseButton: 2 at -1024", After(1));
        _arbiter.WantRelease(false);
        Assert.AreEqual("Fault Fault Nobody: hold", After(1));
    }

    [TestMethod]
    [DataRow(-1, "Nobody: hold")]
    [DataRow(0, "ReleaseButton: 0 at -1024")]
    public void TheButtonMovesNothingButTheGrip(int gripDof, string told)
    {
        _setup.GripDof = gripDof;
        _status.StopCount = 1;
        _arbiter.NotePress();
        _arbiter.WantRelease(true);
        Assert.AreEqual($"Ready ReleaseButton {told}", After(1));
    }

    [TestMethod]
    public void AJogNeedsAStopAndLapses()
    {
        Assert.IsFalse(_arbiter.Jog(0, true, _nowUs));
        _status.Stop = StopOwner.Operator;
        Assert.IsFalse(_arbiter.Jog(-1, true, _nowUs) || _arbiter.Jog(3, true, _nowUs));
        Assert.IsTrue(_arbiter.Jog(0, true, _nowUs));
        Assert.AreEqual((false, true), (_arbiter.IsStill(_nowUs + 299_999), _arbiter.IsStill(_nowUs + 300_000)));
        Assert.AreEqual("Ready Stopped Jog: 0 at 1024", After(11));
        Assert.AreEqual("Ready Stopped Nobody: hold", After(1));
        Assert.IsTrue(_arbiter.Jog(2, false, _nowUs));
        Assert.AreEqual("Ready Stopped Jog: 2 at -1024", After(1));
    }

    [TestMethod]
    public void AFaultOfTheLimbEndsAJogForGoodAndOneOfTheSignalDoesNot()
    {
        _status.Stop = StopOwner.Operator;
        string ending = string.Join(' ', Enum.GetValues<Fault>().Skip(1).Where(fault =>
        {
            _arbiter.Jog(0, true, _nowUs);
            _status.Faults = 1 << (int)fault;
            After(1);
            _status.Faults = 0;
            return After(1).EndsWith("hold", StringComparison.Ordinal);
        }));
        Assert.AreEqual("BatteryEmpty StopPressed ActuatorOverheated ActuatorSilent ActuatorError", ending);
    }

    [TestMethod]
    public void AJogDoesNotGoOnAfterTheButtonHasTakenOver()
    {
        _status.Stop = StopOwner.Operator;
        _arbiter.Jog(0, true, _nowUs);
        _arbiter.WantRelease(true);
        After(1);
        _arbiter.WantRelease(false);
        Assert.AreEqual("Ready Stopped Nobody: hold", After(1));
    }

    [TestMethod]
    public void ACueMovesTheLimbOnlyWhileNothingButRecalibrationHoldsIt()
    {
        _status.Recalibration = RecalibrationPhase.Showing;
        _arbiter.Cue(1, 512, _nowUs);
        Assert.AreEqual("Ready Recalibration Cue: 1 at 512", After(1));
        _arbiter.Cue(1, 0, _nowUs);
        Assert.AreEqual("Ready Recalibration Nobody: hold", After(1));
        _arbiter.Cue(1, 512, _nowUs);
        _status.Stop = StopOwner.Operator;
        Assert.AreEqual("Ready Stopped Nobody: hold", After(1));
    }

    [TestMethod]
    [DataRow("wearer")]
    [DataRow("paused wearer")]
    [DataRow("button")]
    [DataRow("jog")]
    public void FlashMayStallOnlyOnceAHoldHasHadTimeToArrive(string mover)
    {
        Assert.IsTrue(_arbiter.IsStill(_nowUs));
        _status.Stop = mover == "jog" ? StopOwner.Operator : StopOwner.Nobody;
        _arbiter.WantRelease(mover == "button");
        After(20);
        _arbiter.Jog(0, true, _nowUs);
        Assert.IsFalse(_arbiter.IsStill(_nowUs));
        After(1);
        if (mover == "paused wearer")
        {
            _arbiter.Pause(HoldReason.Hum);
        }

        _status.Stop = StopOwner.Operator;
        _arbiter.WantRelease(false);
        _arbiter.CancelNudge();
        After(1);
        long heldUs = _nowUs;
        After(5);
        Assert.IsFalse(_arbiter.IsStill(heldUs + 299_999));
        Assert.IsTrue(_arbiter.IsStill(heldUs + 300_000));
    }

    [TestMethod]
    [DataRow(0, "Ready Stopped Nobody: hold")]
    [DataRow(2, "Fault Fault Nobody: hold")]
    public void HaltingEndsAReleaseAndAJog(int faults, string expected)
    {
        _status.Stop = StopOwner.Operator;
        _status.Faults = faults;
        _arbiter.WantRelease(true);
        _arbiter.Jog(0, true, _nowUs);
        _arbiter.Halt(_nowUs);
        Assert.AreEqual(expected, Now());
    }

    /// <summary>Decisions as the controller makes them, but that it offers commands whatever the state.</summary>
    private string After(int decisions, bool atRest = true)
    {
        for (int decision = 0; decision < decisions; decision++)
        {
            _nowUs += TickUs;
            _limb.Told = "nothing";
            if (!_status.IsArmed)
            {
                _arbiter.CountRest(atRest, TickUs);
            }

            bool armed = _arbiter.Update(_settled, _impaired, _nowUs);
            Assert.AreEqual(_status.State is DeviceState.Active or DeviceState.Degraded, armed);
            _arbiter.Drive([10, 20, 30], _nowUs);
        }

        return Now();
    }

    private string Now() => $"{_status.State} {_status.Hold} {_status.Driver}: {_limb.Told}";

    private sealed class ToldLimb : ILimb
    {
        public string Told { get; set; }

        public LimbHealth Health => LimbHealth.Good;

        public int TroubledJoint => 0;

        public void Command(int[] commands, long nowUs) => Told = string.Join(' ', commands);

        public void Nudge(int dof, int velocity, long nowUs) => Told = $"{dof} at {velocity}";

        public bool IsPastMiddle(int dof) => false;

        public void Hold() => Told = "hold";

        public bool Step(long nowUs) => false;
    }
}
