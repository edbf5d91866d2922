using EmgForce.Benchmarks.Experiments;
using EmgForce.Tests.Support;
using EmgForce.Training.Evaluation;
using MathNet.Numerics.Statistics;

namespace EmgForce.Tests.Training;

/// <summary>What docs/generated/accuracy.md requires of the default model. The short form has fewer sets, subjects and faults.</summary>
[TestClass]
public class DefaultModelTests
{
    private const string ShortFormCuffSubject = "s01";

    /// <summary>No baseline with all of a grid's channels has to be beaten with a few.</summary>
    public static IEnumerable<string> Sets =>
        Needs.FullChecks ? BenchmarkSet.All.Where(set => set.Channels is null).Select(set => set.Name) : ["arm-force"];

    public static IEnumerable<string> Faults =>
        Needs.FullChecks ? ChannelFault.All.Select(fault => fault.Name) : ["flat", "railed", "mains with harmonics"];

    [TestMethod]
    [DynamicData(nameof(Sets))]
    public void BeatsTheBestBaseline(string set) =>
        Assert.IsGreaterThan(BenchmarkSet.Named(set).BestBaseline, Scores(set).Select(score => score.R2).Median());

    [TestMethod]
    public void TheCommandsArePromptStillSelectiveAndProportional()
    {
        ControlScore median = ControlScore.Median([.. Scores("cuff", everySubject: true).Select(score => score.Control)]);
        Assert.IsTrue(
            median is { DelayMs: <= 75, Rest: <= 0.01, Follows: >= 0.98, Crosstalk: <= 0.04, Graded: >= 0.9, Reach: >= 0.6 }, $"{median}");
    }

    [TestMethod]
    [DynamicData(nameof(Faults))]
    public void CarriesOnWithoutAnyOneElectrodeAndWithoutABurst(string name)
    {
        ChannelFault fault = ChannelFault.All.Single(candidate => candidate.Name == name);
        LostElectrode[] results = Cores.Map(Scores("cuff"), score => LostElectrode.Measure(score.Model, score.Subject.ReadTest(), fault));
        Assert.IsGreaterThanOrEqualTo(0.84, results.Select(result => result.WorstR2).Median());

        // The first hop of pure hum can pass for a contraction. One decision of it moves a joint by under 1 % of its travel.
        double[][] strikes = [.. results.SelectMany(result => result.FalseCommands)];
        Assert.IsNotEmpty(strikes);
        Assert.IsLessThanOrEqualTo(name == "pure mains" ? strikes.Length / 100 : 0, strikes.Sum(commands => commands.Length));
        Assert.IsTrue(strikes.All(commands => commands.Sum() < 0.25));
    }

    [TestMethod]
    public void TheSyntheticWearerCombinesMotionsThatWereTrainedSingly()
    {
        var (tracked, untracked) = CombinedMotions.Measure();
        Assert.IsTrue(untracked is { R2: >= 0.8, BothCommanded: >= 0.9 }, $"{untracked}");

        // The search for a turned cuff is misled here for a while, which docs/reference/methods.md gives as a limit.
        Assert.IsTrue(tracked is { R2: >= 0.8, BothCommanded: >= 0.85 }, $"{tracked}");
    }

    [TestMethod]
    public void TheImuRemovesAThirdOfTheSyntheticWearersErrorWhileTheArmMoves()
    {
        var result = MovingArm.Measure();
        Assert.IsGreaterThanOrEqualTo(1.0 / 3, result.Removed, $"{result}");
    }

    private static SubjectScore[] Scores(string set, bool everySubject = false) => Cores.Map(
        Subject.In(Needs.Shared($"data/{set}"))
            .Where(subject => everySubject || Needs.FullChecks || set != "cuff" || subject.Name == ShortFormCuffSubject),
        subject => SubjectScore.Of(subject, SubjectScore.DefaultKind));
}
