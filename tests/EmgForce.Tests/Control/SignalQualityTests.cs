using EmgForce.Control.Safety;
using EmgForce.Recordings;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Evaluation;

namespace EmgForce.Tests.Control;

[TestClass]
public class SignalQualityTests
{
    [TestMethod]
    [DataRow("flat", "mlp", DeviceState.Degraded)]
    [DataRow("railed", "mlp", DeviceState.Degraded)]
    [DataRow("mains", "mlp", DeviceState.Degraded)]
    [DataRow("artefact", "mlp", DeviceState.Degraded)]
    [DataRow("flat", "ridge", DeviceState.Fault)]
    [DataRow("mains", "ridge", DeviceState.Fault)]
    public void ABadChannelIsFoundWithoutAFalseCommandAndTakenBack(string fault, string kind, DeviceState expected)
    {
        Playback log = Play(kind, (value, t) => t is < 1.01 or >= 2 ? value : fault switch
        {
            "flat" => 0,
            "railed" => 190e3,
            "mains" => value + (8000 * Math.Sin(100 * Math.PI * t)) + (800 * Math.Sin(700 * Math.PI * t)),
            _ => value + (20e3 * Math.Sin(14 * Math.PI * t)),
        });
        Assert.AreEqual(DeviceState.Active, StateAt(log, 1));
        Assert.AreEqual(expected, StateAt(log, 1.11));
        Assert.AreEqual(expected, StateAt(log, 1.99));
        Assert.AreEqual(DeviceState.Active, StateAt(log, 4.5));
        Assert.IsTrue(log.Decisions.All(decision => decision.Commands.All(command => command == 0)));
    }

    [TestMethod]
    public void HumThatTheNotchRemovesIsNoFault()
    {
        Playback log = Play("ridge", (value, t) => value + (2000 * Math.Sin(100 * Math.PI * t)), Samples.Test.First(30));
        Assert.IsTrue(log.Decisions.Skip(log.DecisionAt(7)).All(decision => decision.State == DeviceState.Active));
    }

    [TestMethod]
    public void ALoneSpikeChangesNothing() => Assert.IsTrue(
        Play("mlp", (value, t) => t == 1.505 ? value + 500 : value).Decisions.Skip(20)
            .All(decision => decision.State == DeviceState.Active));

    [TestMethod]
    [DataRow(0.1, DeviceState.Active)]
    [DataRow(0.5, DeviceState.Fault)]
    public void AKnockPausesTheCommandsAndOnlyALastingOneIsAFault(double seconds, DeviceState after)
    {
        Recording knocked = Samples.Test.First(5).With(SignalRole.Emg, signal => signal.Map(
            (value, n) => n >= 3000 && n < 3000 + (1000 * seconds) ? value + (n % 4 < 2 ? 4000 : -4000) : value));
        Playback log = Playback.Run(Samples.Trained("mlp").Model, knocked, Samples.Ignore);
        bool Moves(double timeS) => log.Decisions[log.DecisionAt(timeS)].Commands.Any(command => command != 0);
        Assert.AreEqual((true, false, false), (Moves(2.99), Moves(3.03), Moves(3.1)));
        Assert.AreEqual((after, after == DeviceState.Active), (StateAt(log, 3.4), Moves(3.4)));
    }

    [TestMethod]
    public void AModelUsesTheImuAndIsDegradedWithoutIt()
    {
        static Recording Session(int seed) =>
            SyntheticRecording.Make(CueScript.Singles(seed), seed, 500, new WearerSettings { ArmMoves = true });
        TrainedModel model = Trainer.Train([Session(1)], new TrainingOptions { Kind = "mlp" }, Samples.Ignore).Model;
        Recording test = Session(2).First(10);
        Playback with = Playback.Run(model, test, Samples.Ignore), without =
            Playback.Run(model, test.With(SignalRole.Imu, _ => null), Samples.Ignore);
        Assert.AreEqual(9, model.Model.Inputs.ImuInputs);
        Assert.AreEqual((DeviceState.Active, DeviceState.Degraded), (StateAt(with, 5), StateAt(without, 5)));
    }

    private static DeviceState StateAt(Playback log, double timeS) => log.Decisions[log.DecisionAt(timeS)].State;

    private static Playback Play(string kind, Func<double, double, double> spoil, Recording recording = null)
    {
        var wearer = new SyntheticWearer(9, 1000);
        double[][] rest = [.. Enumerable.Range(0, 5000).Select(_ =>
        {
            double[] volts = new double[8];
            wearer.Next(volts);
            return volts;
        })];
        recording ??= Samples.Test.First(5)
            .With(SignalRole.Emg, signal => signal.Map((_, n) => (float)(1e6 * rest[n][signal.Label[^1] - '1'])));
        Recording spoiled =
            recording.With(SignalRole.Emg, s => s.Label == "EMG 3" ? s.Map((value, n) => (float)spoil(value, n / 1000.0)) : s);
        return Playback.Run(Samples.Trained(kind).Model, spoiled, Samples.Ignore);
    }
}
