using EmgForce.Boards;
using EmgForce.Recordings;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Fitting;

namespace EmgForce.Tests.Cli;

/// <summary>A user is told when a model or a score is not to be trusted.</summary>
[TestClass]
public sealed class TrustTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void ATargetThatTheEmgDoesNotExplainIsNotFitToWear()
    {
        string file = Samples.Training.First(20)
            .With(SignalRole.Target, own => own.Label == "grasp" ? own.Map((_, n) => MathF.Sin(9 * n / (float)own.RateHz)) : null)
            .SaveAs(_scratch["unrelated.csv"]);
        Assert.MatchesRegex(@"m\.emgm is not fit to wear\.\s+'grasp' has a held-out R²", Train(file).Error);
    }

    [TestMethod]
    public void AGoodModelIsNotCondemnedByOneUnluckyQuarter()
    {
        TrainingResult result = Samples.Trained("mlp");
        Assert.IsLessThan(0.2, result.Validation.Targets.Min(target => target.R2.Value));
        Assert.AreEqual("", string.Concat(result.FindFlaws()));
    }

    [TestMethod]
    public void AMotionThatTheGatesHoldBackIsNamed()
    {
        var set = TrainingSet.From([Samples.Training], Samples.Ignore);
        var method = new MlpMethod();
        var builder = new ModelBuilder(set, BoardCatalog.Load("s3-accelerated").Setup, null, method, Samples.Ignore);
        ShapingFit usual = ShapingFit.Usual(3);
        string[] flaws = [.. Flaws.HeldBack(
            Samples.Trained("mlp").Model.Model.Regressor,
            builder.CandidateOf(method, new Augmentation()).Training,
            usual with { Confidences = [.. usual.Confidences[..2], 1.9] },
            builder.HopS)];
        Assert.HasCount(2, flaws);
        Assert.StartsWith("'grasp' in the negative direction would be commanded for only 0 %", flaws[1]);
    }

    [TestMethod]
    public void ACopyOfATrainingFileIsNamed()
    {
        string file = Samples.Training.First(6).SaveAs(_scratch["one.csv"]), other = Samples.Test.First(6).SaveAs(_scratch["other.csv"]);
        Outcome.OfEmgforce("convert", file, "-o", _scratch["copy.bdf"]).Succeeded();
        Assert.MatchesRegex(@"copy\.bdf: It has the same EMG as .*one\.csv", Train(file, _scratch["copy.bdf"]).Error);
        Assert.DoesNotContain("same EMG", Train(file, other).Error);
        Assert.Contains("too good", Outcome.OfEmgforce("evaluate", _scratch["m.emgm"], file).Succeeded().Error);
        Assert.DoesNotContain("too good", Outcome.OfEmgforce("evaluate", _scratch["m.emgm"], _scratch["copy.bdf"]).Succeeded().Error);
    }

    [TestMethod]
    public void ColumnsNamedAfterMusclesNeedNoOptions()
    {
        Signal[] emg = [.. Samples.Training.First(8).WithRole(SignalRole.Emg)];
        IEnumerable<string> rows =
            emg[0].Samples.Select((value, n) => FormattableString.Invariant($"{n / emg[0].RateHz},{value},{emg[1].Samples[n]}"));
        File.WriteAllLines(_scratch["bare.csv"], ["time_s,Biceps,Triceps", .. rows]);
        File.WriteAllLines(_scratch["full.csv"], ["time_s,Biceps,Triceps,Fx", .. rows.Select((row, n) => $"{row},{n / 700 % 3}")]);
        Assert.Contains("Taken as EMG: Biceps, Triceps.", Train(_scratch["full.csv"]).Error);
        Outcome.OfEmgforce("run", _scratch["m.emgm"], _scratch["bare.csv"], "-o", _scratch["out.csv"]).Succeeded();
    }

    private Outcome Train(params string[] files) =>
        Outcome.OfEmgforce(["train", .. files, "--model", "ridge", "-o", _scratch["m.emgm"]]).Succeeded();
}
