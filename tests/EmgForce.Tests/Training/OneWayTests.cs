using EmgForce.Bench.Guidance;
using EmgForce.Bench.Page.Wearers;
using EmgForce.Bench.Reaching;
using EmgForce.Client.Recorder;
using EmgForce.Recordings;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Evaluation;

namespace EmgForce.Tests.Training;

/// <summary>A DoF that was trained one way only is neither commanded nor cued the other way.</summary>
[TestClass]
public class OneWayTests
{
    private static readonly Lazy<TrainedModel> Closing = new(() => Trainer.Train(
        [Samples.Training.With(SignalRole.Target, cue => cue.Label == "grasp" ? cue.Map((value, _) => Math.Max(0, value)) : cue)],
        new() { Kind = "ridge" },
        Samples.Ignore).Model);

    [TestMethod]
    public void ItIsNotCommandedTheOtherWayEvenWithANarrowDeadBand()
    {
        var playback = Playback.Run(new Tuning(1, 0.01).Apply(Closing.Value), Samples.Test, Samples.Ignore);
        int grasp = Array.FindIndex(Closing.Value.Description.Targets, target => target.Name == "grasp");
        double[] Commands(int dof) => [.. playback.TimesS.Select((_, decision) => playback.Command(decision, dof))];
        Assert.IsLessThan(-0.03, playback.TimesS.Select((_, decision) => playback.Estimate(decision, grasp)).Min());
        Assert.AreEqual(0, Commands(grasp).Min());
        Assert.IsGreaterThan(0.1, Commands(grasp).Max());
        Assert.IsLessThan(-0.1, Commands((grasp + 1) % 3).Min());
    }

    [TestMethod]
    public void ItIsNotCuedTheOtherWay()
    {
        CuePlan plan = new CuePlan(["grasp", "flexion"]).Within(Closing.Value);
        Cue[] guided = [.. new GuidedProtocol(plan.Motions).Within(plan).Repetitions.Select(repetition => repetition.Cue)];
        foreach (Cue[] cues in (Cue[][])[guided, [.. Enumerable.Range(0, plan.FullSeconds).Select(second => plan.At(second))]])
        {
            Assert.AreEqual(1, cues.Where(cue => cue.Peak < 0).Select(cue => cue.Motion).Distinct().Single());
        }
    }

    [TestMethod]
    public void NoTargetToReachLiesTheOtherWay()
    {
        var test = new ReachTest(seed: 1, barredSigns: (0, -1));
        for (double timeS = 0; !test.IsFinished; timeS += 0.25)
        {
            test.Advance(timeS, 0, 0);
        }

        Assert.IsGreaterThanOrEqualTo(0, test.Attempts.Min(attempt => attempt.Target.Y));
        Assert.IsLessThan(0, test.Attempts.Min(attempt => attempt.Target.X));
    }
}
