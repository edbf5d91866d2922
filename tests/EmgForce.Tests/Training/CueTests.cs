using EmgForce.Recordings;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Cues;
using EmgForce.Training.Evaluation;

namespace EmgForce.Tests.Training;

[TestClass]
public class CueTests
{
    /// <summary>The muscles rise in 25 ms and fall in 45, and a discharge takes 20 ms to reach the skin.</summary>
    private const int WearersOwnLagMs = 55;

    [TestMethod]
    [DataRow(0)]
    [DataRow(150)]
    [DataRow(400)]
    public void FindsAKnownLagAndRemovesItOnlyWhenAsked(int lagMs)
    {
        Recording late = Late(lagMs);
        TrainingSet kept = Set(new(), late), removed = Set(new() { RemoveLag = true }, late);
        Assert.AreEqual(TargetKind.Cue, kept.Source.Targets);
        Assert.AreEqual(lagMs + WearersOwnLagMs, kept.Source.LagMs.Value, 15);
        Assert.AreSame(late.WithRole(SignalRole.Target)[0], kept.Files[0].Targets[0]);
        Assert.AreEqual(
            0, Set(new(), late with { Signals = [.. late.WithRole(SignalRole.Emg), .. removed.Files[0].Targets] }).Source.LagMs.Value, 10);
    }

    [TestMethod]
    public void WithoutTheLagAModelFollowsWhatTheMusclesDo()
    {
        double R2(bool removeLag) => TrainerTests.R2(
            Trainer.Train([Late(400)], new() { Kind = "ridge", Data = new() { RemoveLag = removeLag } }, Samples.Ignore)
                .Model, Samples.Test);
        Assert.IsGreaterThan(R2(removeLag: false) + 0.04, R2(removeLag: true));
    }

    [TestMethod]
    public void EmgThatIgnoresTheCuesHasNoLag()
    {
        var random = new Random(1);
        Assert.IsNull(Set(new(), Samples.Training.With(SignalRole.Emg, emg => emg.Map((_, _) => random.NextSingle()))).Source.LagMs);
    }

    [TestMethod]
    public void MeasuredForceIsNeverShifted()
    {
        Recording measured = Measured(Late(300));
        TrainingSet set = Set(new() { RemoveLag = true }, measured);
        Assert.AreEqual(TargetKind.Force, set.Source.Targets);
        Assert.AreSame(measured.WithRole(SignalRole.Target)[0], set.Files[0].Targets[0]);
    }

    [TestMethod]
    public void TheKindsDoNotMixUnlessDeclaredAlike()
    {
        Recording[] both = [Samples.Training, Measured(Samples.Test)];
        Assert.Contains("--target-kind", Assert.ThrowsExactly<InputException>(() => Set(new(), both)).Message);
        Assert.AreEqual(TargetKind.Force, Set(new() { Targets = TargetKind.Force }, both).Source.Targets);
    }

    [TestMethod]
    [DataRow(new[] { 0f, 1, 0, -1 }, 3, true)]
    [DataRow(new[] { 0f, 0.3f, 0, 0.6f, 0, -0.9f }, 3, true)]
    [DataRow(new[] { 0f, 1, 2, 3, 4, 5, 4, 3, 2, 1 }, 3, false)]
    public void AFewLevelsAreACueHoweverBriefUnlessPassedThroughInTurn(float[] levels, int samplesEach, bool isCue)
    {
        Signal target = Samples.Training.WithRole(SignalRole.Target)[0].Map((_, n) => levels[n / samplesEach % levels.Length]);
        Assert.AreEqual(isCue, TargetKinds.AreCues(Samples.Training, [target]));
    }

    [TestMethod]
    public void AScoreThatAllowsForTheLagIsThatOfAPromptWearer()
    {
        Recording late = Late(400);
        Trace[] perfect = [.. Samples.Training.WithRole(SignalRole.Target).Select(cue =>
        {
            double[] ticks = Scoring.Ticks([cue], late);
            double[] At(double lagS) => [.. ticks.Select(tick => Scoring.ValueAt(cue, tick - lagS))];
            return new Trace(cue.Label, cue.Unit, ticks, At(0), At((400 + WearersOwnLagMs) / 1000.0));
        })];
        Assert.IsLessThan(0.9, Scoring.Score(perfect).R2.Value);
        Assert.IsGreaterThan(0.99, LaggedScore.Of(perfect, late, null).R2.Value);
        Assert.AreEqual(200, LaggedScore.Of(perfect, late, new([], 1000, false, TargetKind.Cue, 200)).LagMs);
        Assert.IsNull(LaggedScore.Of(perfect, Measured(late), null));
    }

    private static TrainingSet Set(DataOptions options, params Recording[] recordings) =>
        TrainingSet.From(recordings, Samples.Ignore, null, options);

    private static Recording Late(int lagMs) => Samples.Training.With(SignalRole.Emg, emg => ReactionLag.Delay(emg, lagMs));

    private static Recording Measured(Recording recording) =>
        recording.With(SignalRole.Target, target => target.Map((value, n) => value * (1 + (0.02f * MathF.Sin(n / 2f)))));
}
