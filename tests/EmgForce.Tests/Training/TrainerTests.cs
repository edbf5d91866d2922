using EmgForce.Recordings;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Evaluation;
using EmgForce.Training.Fitting;

namespace EmgForce.Tests.Training;

[TestClass]
public class TrainerTests
{
    [TestMethod]
    [DataRow("loglinear", 0.6)]
    [DataRow("ridge", 0.8)]
    [DataRow("mlp", 0.9)]
    [DataRow("tcn", 0.9)]
    public void LearnsTheSyntheticWearerAndLosesNothingByQuantising(string kind, double leastR2)
    {
        TrainingResult result = Samples.Trained(kind);
        Assert.IsGreaterThan(leastR2, R2(result.Model, Samples.Test));
        Assert.IsLessThan(0.003, result.UnquantisedR2.Value - result.Validation.R2.Value);
    }

    [TestMethod]
    public void TheSameInputGivesTheSameModel() =>
        CollectionAssert.AreEqual(Samples.Trained("mlp").Model.Bytes, Train(Samples.Training, "mlp").Bytes);

    [TestMethod]
    [DataRow(50, 250)]
    [DataRow(60, 250)]
    [DataRow(50, 2000)]
    [DataRow(60, 1000)]
    public void FindsTheMainsFrequency(int mainsHz, int rateHz)
    {
        Recording recording =
            SyntheticRecording.Make(CueScript.Singles(1), 1, rateHz, new WearerSettings { MainsHz = mainsHz, Channels = 2 });
        Assert.AreEqual(mainsHz, Train(recording.First(20)).Description.MainsHz);
    }

    [TestMethod]
    [DataRow("", 1e-9f)]
    [DataRow("", 300f)]
    [DataRow("V", 1e-3f)]
    [DataRow("uV", 1e-6f)]
    public void NumbersThatAreNotElectrodeVoltsAreRescaled(string unit, float factor)
    {
        Recording Changed(Recording r) => r.With(SignalRole.Emg, signal => signal.Map((value, _) => value * factor) with { Unit = unit });
        TrainedModel model = Train(Changed(Samples.Training));
        Assert.IsTrue(model.Description.Source.Rescaled);
        Assert.AreEqual(R2(Samples.Trained("ridge").Model, Samples.Test), R2(model, Changed(Samples.Test)), 0.005);
    }

    [TestMethod]
    public void TheScaleIsFixedInTrainingButFollowsAStatedUnit()
    {
        TrainedModel model = Samples.Trained("ridge").Model;
        Recording millivolts = Samples.Test.With(SignalRole.Emg, signal => signal.Map((value, _) => value / 1000) with { Unit = "mV" });
        Recording weaker = Samples.Test.With(SignalRole.Emg, signal => signal.Map((value, _) => value / 4));
        Assert.IsFalse(model.Description.Source.Rescaled);
        Assert.AreEqual(R2(model, Samples.Test), R2(model, millivolts), 1e-3);
        Assert.IsLessThan(0.6, R2(model, weaker));
    }

    [TestMethod]
    [DataRow(200, 250)]
    [DataRow(512, 500)]
    [DataRow(1259, 2000)]
    [DataRow(10_000, 2000)]
    public void AnyRateBecomesOneThatTheChipOffers(int recordedHz, int boardHz)
    {
        Recording recording = SyntheticRecording.Make(CueScript.Singles(1), 1, recordedHz).First(30);
        TrainedModel model = Train(recording);
        Assert.AreEqual(boardHz, model.Model.Signal.RateHz);
        Assert.IsGreaterThan(0.7, R2(model, recording));
    }

    [TestMethod]
    [DataRow("loglinear")]
    [DataRow("mlp")]
    public void DeadAndDuplicateChannelsAreNamedAndDoNoHarm(string kind)
    {
        static Recording Spoiled(Recording r) => r.With(SignalRole.Emg, signal => signal.Label switch
        {
            "EMG 2" => signal.Map((_, _) => 5),
            "EMG 6" => signal with { Samples = r.Signals[4].Samples },
            _ => signal,
        });
        var notes = new List<string>();
        TrainedModel model = Trainer.Train([Spoiled(Samples.Training)], new TrainingOptions { Kind = kind }, notes.Add).Model;
        Assert.ContainsSingle(note => note.Contains("'EMG 2' is flat"), notes);
        Assert.ContainsSingle(note => note.Contains("'EMG 6' is a duplicate of 'EMG 5'"), notes);
        Assert.IsGreaterThan(R2(Samples.Trained(kind).Model, Samples.Test) - 0.25, R2(model, Spoiled(Samples.Test)));
    }

    [TestMethod]
    public void StretchesMarkedAsBadAreNotLearned()
    {
        Recording spoiled =
            Samples.Training.With(SignalRole.Target, target => target.Map((value, n) => n is > 1000 and < 1500 ? 9 : value));
        TrainedModel model = Train(spoiled with { Annotations = [new Annotation(10, 5, Annotation.Gap)] });
        Assert.IsLessThan(1.01, model.Description.Targets[0].FullScale);
    }

    [TestMethod]
    public void AnUntaredSensorStillMeansRest()
    {
        TrainedModel model = Train(Samples.Training.With(SignalRole.Target, target => target.Map((value, _) => 500 + (40 * value))), "mlp");
        Assert.AreEqual(500, model.Description.Targets[0].Rest, 1);
        Assert.IsTrue(Playback.Run(model, Samples.Test.First(1.9), Samples.Ignore).Decisions.All(d => d.Commands.All(c => c == 0)));
    }

    [TestMethod]
    public void ValidationIsAWholeFileOrABlockBehindAGap()
    {
        Example[] File(int first) => [.. Enumerable.Range(first, 1000).Select(n => new Example([(short)n], []))];
        Holdout single = Holdout.Folds([File(0)])[1];
        Assert.AreEqual((250, 250), (single.Judged[0].Inputs[0], single.Judged.Length));
        Assert.AreEqual((209, 540), (single.Fitted[209].Inputs[0], single.Fitted[210].Inputs[0]));
        Holdout pair = Holdout.Folds([File(0), File(5000)])[^1];
        Assert.AreEqual((1000, 5000, 1), (pair.Fitted.Length, pair.Judged[0].Inputs[0], pair.File.Value));
    }

    private static TrainedModel Train(Recording recording, string kind = "ridge") =>
        Trainer.Train([recording], new TrainingOptions { Kind = kind }, Samples.Ignore).Model;

    internal static double R2(TrainedModel model, Recording recording) =>
        Scoring.Score(Playback.Run(model, recording, Samples.Ignore), recording).R2.Value;
}
