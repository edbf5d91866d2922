using EmgForce.Control.Safety;
using EmgForce.Recordings;
using EmgForce.Simulation;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Evaluation;
using EmgForce.Training.Fitting;
using EmgForce.Training.Signals;

namespace EmgForce.Tests.Control;

[TestClass]
public class ControllerTests
{
    public static IEnumerable<string> Kinds => Trainer.Kinds;

    private static TrainedModel Mlp => Samples.Trained("mlp").Model;

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void TheBoardComputesTheVeryNumbersThatTrainingSaw(string kind)
    {
        TrainedModel trained = Samples.Trained(kind).Model;
        int[][] counts = trained.Convert(Samples.Test.First(10), Samples.Ignore).Counts;
        IEnumerable<Example> examples = HopTable.Compute(trained.Model.Signal, counts).Inputs(trained.Model.Inputs)
            .Select(inputs => new Example([.. inputs.Select(input => (short)input)], []));
        CollectionAssert.AreEqual(
            Candidate.Run(trained.Model.Regressor, examples).SelectMany(efforts => efforts[..3]).ToArray(),
            Replay.Run(trained.Model, counts).SelectMany(decision => decision.Estimates).Select(estimate => estimate / 4096.0).ToArray());
    }

    [TestMethod]
    public void NothingIsCommandedUntilTheFiltersSettleEvenMidEffort()
    {
        Recording midEffort = Samples.Test.With(SignalRole.Emg, signal => signal with { Samples = signal.Samples[2800..4000] });
        IReadOnlyList<Decision> decisions = Playback.Run(Mlp, midEffort, Samples.Ignore).Decisions;
        int first = decisions.ToList().FindIndex(decision => decision.Commands.Any(command => command != 0));
        Assert.AreEqual(Mlp.Model.Inputs.SettleHops - 1, first);
        Assert.IsTrue(decisions.Take(first).All(decision => decision.State != DeviceState.Active));
    }

    [TestMethod]
    public void ServosGetNoPulseUntilTheFirstCommandAndThenStayInRange()
    {
        var replay = new Replay(Mlp.Model, new Replay.RecordedElectrodes(Mlp.Convert(Samples.Test, Samples.Ignore).Counts));
        var widths = new HashSet<int>();
        for (bool commanded =
            false; replay.Device.Status.Decisions < 2000; commanded |= replay.Device.Status.Commands.Any(command => command != 0))
        {
            replay.NextDecision();
            int widthUs = replay.Hardware.Servos[0].WidthUs;
            Assert.IsTrue(widthUs == 0 || (commanded && widthUs is >= 1000 and <= 2000));
            widths.Add(widthUs);
        }

        Assert.IsGreaterThan(50, widths.Count);
    }

    [TestMethod]
    [DataRow(1000.0)]
    [DataRow(993.0)]
    [DataRow(200.0)]
    public void NoDecisionDependsOnASampleAfterItsTime(double rateHz)
    {
        Recording plain = Samples.Test.First(4).With(SignalRole.Emg, signal => signal with { RateHz = rateHz });
        Recording changed = plain.With(SignalRole.Emg, signal => signal.Map((value, n) => n >= 3001 ? -value : value));
        Playback a = Playback.Run(Mlp, plain, Samples.Ignore), b = Playback.Run(Mlp, changed, Samples.Ignore);
        int first = Enumerable.Range(0, a.TimesS.Length)
            .First(row => !a.Decisions[row].Estimates.SequenceEqual(b.Decisions[row].Estimates));
        Assert.IsInRange(3001 / rateHz, (3001 / rateHz) + 0.05, a.TimesS[first]);
    }
}
