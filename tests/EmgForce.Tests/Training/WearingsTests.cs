using EmgForce.Recordings;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Evaluation;

namespace EmgForce.Tests.Training;

[TestClass]
public class WearingsTests
{
    [TestMethod]
    public void AStrongerRecordingIsTheSameWearing() =>
        Assert.IsEmpty(Train(Samples.Training, Samples.Test.With(SignalRole.Emg, emg => emg.Map((value, _) => 2 * value))).ScoreWearings());

    [TestMethod]
    public void AnotherPlacementIsHeldOutWhole()
    {
        IReadOnlyList<Signal> emg = Samples.Test.WithRole(SignalRole.Emg);
        Recording turned = Samples.Test with
        {
            Signals =
            [
                .. emg.Select((signal, channel) => signal with { Samples = emg[(channel + (emg.Count / 2)) % emg.Count].Samples }),
                .. Samples.Test.WithRole(SignalRole.Target),
            ],
        };
        WearingScore[] scores = Train(Samples.Training, turned, Samples.Test).ScoreWearings();
        Assert.AreEqual("1; 0 2", string.Join("; ", scores.Select(score => string.Join(' ', score.Files))));
        Assert.IsLessThan(0.2, scores[0].R2.Value);
    }

    private static TrainingResult Train(params Recording[] files) => Trainer.Train(files, new() { Kind = "loglinear" }, Samples.Ignore);
}
