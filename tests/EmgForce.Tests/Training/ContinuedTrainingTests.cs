using EmgForce.Bench.Page.Actions;
using EmgForce.Bench.Page.Wearers;
using EmgForce.Benchmarks.Experiments;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Continuing;
using EmgForce.Training.Evaluation;
using EmgForce.Training.Fitting;

namespace EmgForce.Tests.Training;

[TestClass]
public sealed class ContinuedTrainingTests
{
    private static readonly Recording Test = Samples.Test.First(30);

    [TestMethod]
    [DataRow("ridge")]
    [DataRow("mlp")]
    [DataRow("tcn")]
    public void WeightsSurviveTheWayToFloatingPointAndBack(string kind)
    {
        var old = (LayeredRegressor)Samples.Trained(kind).Model.Model.Regressor;
        IFit fit = old is Tcn tcn ? TcnFit.From(tcn)! : NetworkFit.From((Network)old);
        foreach ((DenseLayer before, DenseLayer after) in old.Layers.Zip(((LayeredRegressor)fit.Quantise()).Layers))
        {
            CollectionAssert.AreEqual(before.Weights, after.Weights);
            Assert.IsLessThan(1 << (before.Shift - 2), before.Biases.Zip(after.Biases, (a, b) => Math.Abs(a - b)).Max());
        }
    }

    [TestMethod]
    [DataRow("mlp")]
    [DataRow("tcn")]
    public void WinsBackHalfATurn(string kind)
    {
        TrainedModel old = Samples.Trained(kind).Model;
        TrainedModel continued =
            ContinuedTraining.Train(old, [CuffShift.HalfTurned.Apply(Samples.Training)], new TrainingOptions(), Samples.Ignore).Model;
        Recording shifted = CuffShift.HalfTurned.Apply(Test);
        Assert.IsGreaterThan(0.8, (R2(continued, shifted) - R2(old, shifted)) / (R2(old, Test) - R2(old, shifted)));
        CollectionAssert.AreEqual(old.Description.Targets, continued.Description.Targets);
    }

    [TestMethod]
    public void KeepsTheMotionsThatAShortRecordingLacks()
    {
        TrainedModel old = Samples.Trained("mlp").Model;
        TrainedModel continued = ContinuedTraining.Train(old, [Samples.Training.First(9)], new TrainingOptions(), Samples.Ignore).Model;
        Assert.IsGreaterThan(R2(old, Test) - 0.05, R2(continued, Test));
        CollectionAssert.AreEquivalent(
            old.Model.Patterns!.Motions.Distinct().ToArray(), continued.Model.Patterns!.Motions.Distinct().ToArray());
    }

    [TestMethod]
    public void TheCommandGoesOnOrSaysWhyNot()
    {
        using var scratch = new Scratch();
        (string old, string trees, string made) = (scratch["old.emgm"], scratch["trees.emgm"], scratch["new.emgm"]);
        Samples.Trained("ridge").Model.Save(old);
        Samples.Trained("trees").Model.Save(trees);
        string cues = Samples.Training.First(20).SaveAs(scratch["cues.csv"]);
        Assert.Contains("has no layers to refit", Outcome.OfEmgforce("train", cues, "--from", trees, "-o", made).Error);
        Assert.Contains("--model does not apply", Outcome.OfEmgforce("train", cues, "--from", old, "--model", "mlp", "-o", made).Error);
        Assert.IsFalse(File.Exists(made));
        Assert.Contains("Went on from the earlier model", Outcome.OfEmgforce("train", cues, "--from", old, "-o", made).Succeeded().Output);
        Assert.AreEqual("ridge", TrainedModel.Load(made).Description.Kind);
    }

    [TestMethod]
    [DataRow(1, null, true, 4)]
    [DataRow(2, 3, false, 3)]
    [DataRow(2, null, true, null)]
    [DataRow(0, null, false, null)]
    public void ThePageGoesOnOnlyFromAModelThatHasNotSeenTheSession(int modelsSession, int? earlier, bool stale, int? expected)
    {
        var notes = new ModelNotes(4, "mlp", Tuning.Of(Samples.Trained("mlp").Model), stale, [], [], [], modelsSession, earlier);
        Assert.AreEqual(expected, ReturningWearer.EarlierModel(new WearerRecord("A") { Session = 2, Model = notes }));
    }

    private static double R2(TrainedModel model, Recording test) =>
        Scoring.Score(Playback.Run(model, test, Samples.Ignore), test).R2!.Value;
}
