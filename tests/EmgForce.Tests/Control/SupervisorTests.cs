using EmgForce.Control;
using EmgForce.Control.Panel;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;
using EmgForce.Dsp;
using EmgForce.Training.Signals;

namespace EmgForce.Tests.Control;

[TestClass]
public class SupervisorTests
{
    private readonly DeviceStatus _status = new();
    private readonly Supervisor _supervisor;

    public SupervisorTests() => _supervisor = new Supervisor(_status) { Tested = true, HasModel = true };

    [TestMethod]
    public void ArmsOnlyAfterHalfASecondOfUnbrokenRest()
    {
        Assert.AreEqual(DeviceState.Ready, After(19, atRest: true));
        Assert.AreEqual(DeviceState.Ready, After(1, atRest: false));
        Assert.AreEqual(DeviceState.Ready, After(19, atRest: true));
        Assert.AreEqual(DeviceState.Active, After(1, atRest: true));
        Assert.AreEqual(DeviceState.Active, After(5, atRest: false));
    }

    [TestMethod]
    [DataRow(Fault.Electrodes, DeviceState.Active)]
    [DataRow(Fault.FrontEnd, DeviceState.Active)]
    [DataRow(Fault.StopPressed, DeviceState.Fault)]
    [DataRow(Fault.ActuatorOverheated, DeviceState.Fault)]
    [DataRow(Fault.ActuatorError, DeviceState.Fault)]
    [DataRow(Fault.LoopOverrun, DeviceState.Fault)]
    public void PassingFaultsClearThroughRestAndSeriousOnesLatch(Fault fault, DeviceState afterRest)
    {
        After(20, atRest: true);
        Assert.AreEqual(DeviceState.Fault, After(40, atRest: true, 1 << (int)fault));
        Assert.AreEqual(afterRest, After(20, atRest: true));
    }

    [TestMethod]
    public void RestBeforeOrDuringAFaultDoesNotCountAfterIt()
    {
        After(20, atRest: true);
        After(1, atRest: true, 1 << (int)Fault.FrontEnd);
        Assert.AreEqual(DeviceState.Ready, After(19, atRest: true));
    }

    [TestMethod]
    public void ReleasingCannotSkipRestOrHideACause()
    {
        After(1, atRest: true, 1 << (int)Fault.StopPressed);
        _supervisor.Release();
        Assert.AreEqual(DeviceState.Fault, After(1, atRest: true, 1 << (int)Fault.StopPressed));
        _supervisor.Release();
        Assert.AreEqual(DeviceState.Ready, After(100, atRest: false));
    }

    [TestMethod]
    [DataRow("..###...........", "Click")]
    [DataRow("..##..##...........", "DoubleClick")]
    [DataRow("..#################............", "Hold Hold")]
    [DataRow("####################...........", "")]
    public void TheButtonTellsGesturesApart(string samples, string expected)
    {
        var button = new Button();
        Assert.AreEqual(expected,
            string.Join(' ', samples.Select(sample => button.Sample(sample == '#')).Where(g => g is not (Gesture.None or Gesture.Press))));
    }

    [TestMethod]
    public void TheUntrainedPipelineHasTheFiltersThatTheDesktopDesigns()
    {
        foreach ((int rateHz, int mainsHz) in from rate in new[] { 250, 500, 1000, 2000 }
                                              from mains in new[] { 50, 60 }
                                              select (rate,
            mains))
        {
            FilterSection[] found =
                UntrainedPipeline.For(new FrontEndSetup { Channels = 1, RateHz = rateHz, MainsHz = mainsHz }).Signal.Sections;
            FilterSection[] designed = [new(SectionKind.Difference, 0, 0), FilterDesign.Notch(mainsHz, rateHz)];
            CollectionAssert.AreEqual(designed.Select(s => (s.A1, s.A2)).ToArray(), found.Select(s => (s.A1, s.A2)).ToArray());
        }
    }

    private DeviceState After(int hops, bool atRest, int causes = 0)
    {
        for (int hop = 0; hop < hops; hop++)
        {
            _supervisor.Observe(atRest, 25_000);
            _supervisor.Update(causes, LimbHealth.Good);
        }

        return _status.State;
    }
}
