using EmgForce.Bench.Reaching;
using EmgForce.Benchmarks.Experiments;

namespace EmgForce.Tests.Bench;

[TestClass]
public sealed class ReachingTests
{
    // The stock board misses the goal of 0.95, as docs/status.md says; its bound only keeps it from getting worse.
    [TestMethod]
    [DataRow("s3-servo", 24, 0.87)]
    [DataRow("s3-accelerated", 6, 0.95)]
    public void ASimulatedUserReachesTheTargetsInClosedLoop(string board, int targets, double least) =>
        Assert.IsGreaterThanOrEqualTo(least, ReachScore.Of(new ClosedLoop(board, wearer: 1).Run(0, 1, targets)).CompletionRate);

    [TestMethod]
    public void AStraightPathAtFullSpeedScoresWhatGeometrySays()
    {
        ReachTest test = Play((view, target) => target.Contains(view.X, view.Y) ? 0 : 1);
        Assert.AreEqual(1, test.Score.CompletionRate);
        Assert.AreEqual(1, test.Score.PathEfficiency.Value, 1e-9);
        Assert.AreEqual(0, test.Score.Overshoots);
        double expected = test.Attempts.Select(attempt => attempt.Target).Average(target =>
            Math.Log2(double.Hypot(target.X, target.Y) / target.Width + 1)
                / (double.Hypot(target.X, target.Y) - target.Width / 2));
        Assert.AreEqual(expected, test.Score.ThroughputBitsPerS.Value, 0.05 * expected);
        Assert.HasCount(6, test.Attempts.Select(attempt => Math.Round(attempt.Target.Bits, 3)).Distinct());
    }

    [TestMethod]
    [DataRow(0, 0)]
    [DataRow(1, 1)]
    public void ACursorThatNeverStartsOrNeverStopsReachesNothing(int speed, int overshoots) =>
        Assert.AreEqual(new ReachScore(12, 0, 0, null, null, overshoots), Play((_, _) => speed).Score);

    [TestMethod]
    public void TheUserActsOnlyAfterTheirReactionTime()
    {
        var user = new SimulatedUser(dofX: 2, dofY: 0);
        var view = new ReachView(0, 0, new ReachTarget(0.5, -0.5, 0.2), 0, 15, 0, 1);
        Assert.AreEqual(default, user.See(0, view));
        Assert.AreEqual(default, user.See(0.24, view));
        Assert.IsTrue(user.See(0.26, view) is { Grasp: > 0, Flexion: < 0, Rotation: 0 });
    }

    private static ReachTest Play(Func<ReachView, ReachTarget, double> speedOutwards)
    {
        var test = new ReachTest(seed: 1);
        for (double timeS = 0; !test.IsFinished; timeS += 0.01)
        {
            ReachTarget target = test.View.Target;
            double scale = target is null ? 0 : speedOutwards(test.View, target) / double.Hypot(target.X, target.Y);
            test.Advance(timeS, scale * (target?.X ?? 0), scale * (target?.Y ?? 0));
        }

        return test;
    }
}
