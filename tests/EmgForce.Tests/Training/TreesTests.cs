using EmgForce.Boards;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Evaluation;
using EmgForce.Training.Fitting;
using EmgForce.Training.Fitting.Trees;

namespace EmgForce.Tests.Training;

[TestClass]
public class TreesTests
{
    private static readonly float[][] Rows = MakeRows();

    [TestMethod]
    public void StepsAreFoundExactlyWhateverTheScaleOfEachOutput()
    {
        static float[] Target(float[] row) => [row[1] > 0 ? 1000 : 0, row[3] > -5 ? 0.01f : 0];
        var bagged = BaggedTrees.Grow(Rows, [.. Rows.Select(Target)], new TreeOptions());
        Assert.IsTrue(bagged.Trees.All(tree => tree.Splits.Count() == 3));
        Assert.IsTrue(Rows.All(row => bagged.Predict(row).Zip(Target(row)).All(pair => Math.Abs(pair.First - pair.Second) < 1e-6)));
        Assert.IsTrue(bagged.Importance().Zip([0, 0.5, 0, 0.5]).All(pair => Math.Abs(pair.First - pair.Second) < 0.02));
    }

    [TestMethod]
    public void TheLimitsHold()
    {
        Assert.IsTrue(Curved(new TreeOptions { MaxSplits = 7 }).Trees.All(tree => tree.Splits.Count() == 7));
        Assert.IsTrue(Curved(new TreeOptions { MaxDepth = 3 }).Trees.All(tree => tree.Depth == 3));
        Assert.IsTrue(Curved(new TreeOptions { LeafSize = (Rows.Length / 3) + 1 }).Trees.All(tree => tree.Depth == 1));
    }

    [TestMethod]
    public void AConstantTargetGivesBareLeaves()
    {
        var bagged = BaggedTrees.Grow(Rows, [.. Rows.Select(_ => new[] { 0.25f })], new TreeOptions());
        Assert.AreEqual(0, bagged.Importance().Sum());
        Assert.AreEqual(0.25, Candidate.Run(new ForestFit(bagged).Quantise(), [new Example(new short[4], [])])[0][0]);
    }

    [TestMethod]
    public void TheSeedAloneDecidesTheTrees()
    {
        static double[] Grown(int seed) => Curved(new TreeOptions { Seed = seed, InputShare = 0.5 }).Importance();
        CollectionAssert.AreEqual(Grown(1), Grown(1));
        CollectionAssert.AreNotEqual(Grown(1), Grown(2));
    }

    [TestMethod]
    public void QuantisingChangesNoBranch()
    {
        var fit = new ForestFit(Curved(new TreeOptions { MaxDepth = 10 }));
        Example[] examples = [.. Rows.Select(row => new Example([.. row.Select(value => (short)(value + 1))], []))];
        double worst = fit.Predict(examples).Zip(Candidate.Run(fit.Quantise(), examples))
            .Max(pair => Math.Abs(pair.First[0] - pair.Second[0]));
        Assert.IsLessThanOrEqualTo(1.5 / Effort.Full, worst);
    }

    [TestMethod]
    public void TheBoardModelLearnsTheSyntheticWearerInASmallFile()
    {
        TrainingResult result = Samples.Trained("trees");
        Assert.IsGreaterThan(0.8, R2(result.Model, Samples.Test));
        Assert.IsLessThan(100_000, result.Model.Bytes.Length);
    }

    [TestMethod]
    public void AStockBoardGetsTreesThatFit()
    {
        var board = BoardCatalog.Load("devkit-servo").Setup;
        var recording = SyntheticRecording.Make(CueScript.Singles(1), 1, board.FrontEnd.RateHz);
        TrainingResult result = Trainer.Train([recording], new TrainingOptions { Kind = "trees", Board = board }, Console.WriteLine);
        Assert.IsNull(LoadPrediction.Of(board, result.Model.Bytes).Misfit);
        Assert.IsGreaterThan(0.6, R2(result.Model, SyntheticRecording.Make(CueScript.Singles(2), 2, board.FrontEnd.RateHz)));
    }

    private static double R2(TrainedModel model, Recording test) =>
        Scoring.Score(Playback.Run(model, test, Samples.Ignore), test).R2.Value;

    private static BaggedTrees Curved(TreeOptions options) =>
        BaggedTrees.Grow(Rows, [.. Rows.Select(row => new[] { MathF.Sin(row[0] / 7) * row[2] / 20 })], options);

    /// <summary>Even integers, so that every threshold is an odd one.</summary>
    private static float[][] MakeRows()
    {
        var random = new Random(3);
        return [.. Enumerable.Range(0, 1500).Select(_ => Enumerable.Range(0, 4).Select(_ => 2f * random.Next(-10, 10)).ToArray())];
    }
}
