using EmgForce.Training.Evaluation;

namespace EmgForce.Tests.Training.Evaluation;

[TestClass]
public class ControlScoreTests
{
    private const double RateHz = 100;

    [TestMethod]
    public void ALateCopyOfTheTargetsIsPerfectButForItsDelay()
    {
        double[][] targets = Holds([0, 0], [0.4, 0], [0, 0], [0, -0.8], [0.2, 0]);
        ControlScore score = Score(targets, row => targets[Math.Max(0, row - 7)]);
        Assert.AreEqual((70, 0, 1, 0), (score.DelayMs, score.Rest, score.Follows, score.Crosstalk));
        Assert.AreEqual(1, score.Graded.Value, 1e-9);
        Assert.AreEqual(0.8, score.Reach.Value, 1e-9);
    }

    [TestMethod]
    public void AStuckCommandIsBlamedInRestAndInOtherHolds()
    {
        double[][] targets = Holds([0, 0], [0.4, 0], [0, 0], [0, -0.8]);
        ControlScore score = Score(targets, _ => [0.5, 0]);
        Assert.AreEqual((1, 0.5, 0.5, 0), (score.Rest, score.Follows, score.Crosstalk, score.Reach));
    }

    [TestMethod]
    public void WhatTheHoldsDoNotDefineIsNull() =>
        Assert.AreEqual(new ControlScore(null, null, 0, null, null, null), Score(Holds([0], [0.5], [-0.5]), _ => [0]));

    [TestMethod]
    [DataRow(0)]
    [DataRow(0.002)]
    [DataRow(0.05)]
    public void TargetsThatNeverStepOrThatRampHaveNoScore(double slope)
    {
        double[][] targets = [.. Enumerable.Range(0, 1000).Select(row => new[] { Math.Clamp(slope * (row - 100), 0, 1) })];
        Assert.IsNull(Score(targets, row => targets[row]));
    }

    private static double[][] Holds(params double[][] levels) => [.. levels.SelectMany(level => Enumerable.Repeat(level, 200))];

    private static ControlScore Score(double[][] targets, Func<int, double[]> command) =>
        ControlScore.Of([.. targets.Select((_, row) => row / RateHz)], [.. targets.Select((_, row) => command(row))], targets, RateHz);
}
