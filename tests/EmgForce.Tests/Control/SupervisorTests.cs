using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Control.Safety;

namespace EmgForce.Tests.Control;

[TestClass]
public class SupervisorTests
{
    private const int Switch = 1 << (int)Fault.StopPressed, Hot = 1 << (int)Fault.ActuatorOverheated;

    private readonly DeviceStatus _status = new();
    private readonly Supervisor _supervisor;

    public SupervisorTests() => _supervisor = new Supervisor(_status);

    [TestMethod]
    public void JustTheSeriousFaultsOutlastTheirCause()
    {
        _supervisor.Update(0xFFFE);
        Assert.AreEqual(0xFFFE, _status.Faults);
        _supervisor.Update(0);
        Assert.AreEqual("StopPressed ActuatorOverheated ActuatorError LoopOverrun Crash", string.Join(' ', Wording.Faults(_status.Faults)));
    }

    [TestMethod]
    public void AnAcknowledgementClearsOnlyWhatItNamesAndCannotHideACause()
    {
        _supervisor.Stop(Supervisor.Operator);
        _supervisor.Update(Switch | Hot);
        _supervisor.Acknowledge(Switch, Supervisor.Operator);
        _supervisor.Update(Switch);
        _supervisor.Update(0);
        Assert.AreEqual(Switch | Hot, _status.Faults);

        _supervisor.Acknowledge(Switch, Supervisor.Operator);
        _supervisor.Update(0);
        Assert.AreEqual((Hot, StopOwner.Operator), (_status.Faults, _status.Stop));
    }

    /// <param name="acts">
    /// In turn: s, a or r with a holder for a stop, an acknowledgement of it or a resumption, where 0 is the operator;
    /// and t0 for a trial that lapses.
    /// </param>
    [TestMethod]
    [DataRow("s1", "Program")]
    [DataRow("s1 r1", "Nobody")]
    [DataRow("s1 s1 r1", "Nobody")]
    [DataRow("s1 r1 s1", "Program")]
    [DataRow("s1 r2", "Program")]
    [DataRow("s1 r0", "Program")]
    [DataRow("s0 r0", "Operator")]
    [DataRow("s0 s1 r1", "Operator")]
    [DataRow("s1 s0 r1", "Operator")]
    [DataRow("s1 s0 s1 r1", "Operator")]
    [DataRow("s1 s2 r1 r2", "Operator")]
    [DataRow("s0 a0", "Nobody")]
    [DataRow("s0 a1", "Program")]
    [DataRow("s0 a1 s1 r1", "Nobody")]
    [DataRow("s0 a1 s0 r1", "Operator")]
    [DataRow("s1 a0 s1", "Program")]
    [DataRow("s1 t0 r1", "LapsedTrial")]
    [DataRow("t0 s0 s1 r1", "LapsedTrial")]
    [DataRow("t0 a1 r1", "Nobody")]
    public void AProgramLiftsItsOwnStopAndNoOther(string acts, string remains)
    {
        Play(acts);
        Assert.AreEqual(remains, _status.Stop.ToString());
    }

    [TestMethod]
    [DataRow("s0 s0", 2, 0)]
    [DataRow("s1 s1", 1, 1)]
    [DataRow("s1 s2", 2, 2)]
    [DataRow("s1 r1", 1, 0)]
    [DataRow("s1 t0 t0", 2, 0)]
    public void EachNewStopIsCountedAndTakesTheLimbFromTheLastHolder(string acts, int count, int holder)
    {
        Play(acts);
        Assert.AreEqual((count, holder), (_status.StopCount, _supervisor.Holder));
    }

    [TestMethod]
    public void ALatchIsCountedEachTimeItsCauseAppearsAndTheCountFitsAByte()
    {
        foreach ((int causes, int count) in
            new[] { (Switch, 1), (Switch, 1), (0, 1), (1 << (int)Fault.Imu, 1), (Switch, 2), (Switch | Hot, 3) })
        {
            _supervisor.Update(causes);
            Assert.AreEqual((count, Switch), (_status.StopCount, _status.LatchedFaults & Switch));
        }

        Play(string.Join(' ', Enumerable.Repeat("s0", 255)));
        Assert.AreEqual(2, _status.StopCount);
    }

    [TestMethod]
    [DataRow("r1", false, "Nobody")]
    [DataRow("s0", false, "Operator")]
    [DataRow("s1", false, "Operator")]
    [DataRow("t0", false, "LapsedTrial")]
    [DataRow("r1", true, "LapsedTrial")]
    public void ARestartFindsTheLatchesAndAStopThatOnlyAPersonLifts(string acts, bool onTrial, string owner)
    {
        Play(acts);
        _status.OnTrial = onTrial;
        _supervisor.Update(Hot | (1 << (int)Fault.Imu));
        var after = new DeviceStatus();
        var restarted = new Supervisor(after);
        restarted.Restore(_supervisor.Kept);
        restarted.Resume(1);
        restarted.Update(0);
        Assert.AreEqual((Hot, owner, _supervisor.Kept), (after.Faults, after.Stop.ToString(), restarted.Kept));
    }

    [TestMethod]
    public void AStoredStopOfAnUnknownKindIsTheOperators()
    {
        _supervisor.Restore(7 << 16);
        Assert.AreEqual(StopOwner.Operator, _status.Stop);
    }

    private void Play(string acts)
    {
        foreach (string act in acts.Split(' '))
        {
            Action<int> play = act[0] switch
            {
                's' => _supervisor.Stop,
                'r' => _supervisor.Resume,
                'a' => holder => _supervisor.Acknowledge(Supervisor.StopBit, holder),
                _ => _ => _supervisor.StopLapsedTrial(),
            };
            play(act[1] - '0');
        }
    }
}
