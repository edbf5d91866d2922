using EmgForce.Recordings;
using EmgForce.Research.Comparison;
using EmgForce.Research.Methods;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Evaluation;

namespace EmgForce.Tests.Research.Comparison;

[TestClass]
public sealed class MethodComparisonTests
{
    private static Recording Short => Samples.Training.First(6);

    [TestMethod]
    public void EveryMethodHasANameOfItsOwn()
    {
        CollectionAssert.AllItemsAreUnique(MethodComparison.Names.ToList());
        CollectionAssert.IsSubsetOf(Trainer.Kinds.Append(Trainer.Auto).ToList(), MethodComparison.Names.ToList());
    }

    [TestMethod]
    public void ABoardKindScoresAsTrainAndEvaluateScoreIt()
    {
        Recording test = Samples.Test.First(12);
        var protocol = Protocol.Within([new SubjectFiles("one", [Samples.Training], [test])]);
        MethodResult result = new MethodComparison(protocol, new(), Samples.Ignore).Run(["ridge"], CancellationToken.None).Models.Single();
        TrainedModel model = Samples.Trained("ridge").Model;
        Assert.AreEqual(Scoring.Score(Playback.Run(model, test, Samples.Ignore), test).R2!.Value, result.R2!.Value, 1e-9);
        Assert.AreEqual((true, model.Bytes.Length), (result.FitsBoard, result.Bytes));
    }

    [TestMethod]
    public void AFailureOrAnInterruptionKeepsTheOtherResults()
    {
        using var source = new CancellationTokenSource();
        IMethod[] methods =
        [
            new Constant("broken", () => throw new ArithmeticException("singular")), new Constant("wild", () => double.NaN),
            new Constant("far", () => 9), new Constant("near", () => 0),
            new Constant("stopped", () =>
            {
                source.Cancel();
                throw new OperationCanceledException();
            }),
            new Constant("late", () => 0),
        ];
        var protocol = Protocol.Within([new SubjectFiles("one", [Short], [Short])]);
        ComparisonResult outcome = new MethodComparison(protocol, new(), Samples.Ignore).Run(methods, source.Token);
        Assert.AreEqual("near far", string.Join(' ', outcome.Models.Select(model => model.Name)));
        Assert.AreEqual("broken wild stopped late", string.Join(' ', outcome.Unfinished.Select(failure => failure.Name)));
        Assert.AreEqual(("singular", "Interrupted."), (outcome.Unfinished[0].Reason, outcome.Unfinished[3].Reason));
    }

    [TestMethod]
    public void ThePartsOfALoneFileShareNoSample()
    {
        IReadOnlyList<Split> splits = Protocol.Within([new SubjectFiles("one", [Samples.Training], [])]).Subjects[0].Splits;
        float[] joined = [.. splits.SelectMany(split => split.Test[0].Signals[0].Samples)];
        Assert.IsTrue(Samples.Training.Signals[0].Samples.AsSpan().StartsWith(joined));
        Assert.IsGreaterThan(0.99 * Samples.Training.Signals[0].Samples.Length, joined.Length);
        Assert.IsTrue(splits.All(split => split.Training.Count == 3 && !split.Training.Contains(split.Test[0])));
    }

    [TestMethod]
    public void AHeldOutSubjectIsNeverTrainedOn()
    {
        SubjectFiles[] subjects =
            [.. "abc".Select(name => new SubjectFiles($"{name}", [new($"{name}1", [])], [new($"{name}2", [])]))];
        Split second = Protocol.Across(subjects).Subjects[1].Splits.Single();
        Assert.AreEqual("a1 a2 c1 c2", string.Join(' ', second.Training.Select(file => file.Name)));
        Assert.AreEqual("b1 b2", string.Join(' ', second.Test.Select(file => file.Name)));
    }

    [TestMethod]
    [DataRow(1000)]
    [DataRow(4000)]
    public void NoInputDependsOnWhatFollowsItsTick(int rateHz)
    {
        Recording recording = Short.With(SignalRole.Emg, emg => emg with
        {
            RateHz = rateHz,
            Samples = new Resampler(emg.RateHz, rateHz).Apply(emg.Samples),
        });
        Conditioning conditioning = ConditioningDesign.Prepare([recording], new(), Samples.Ignore).Conditioning;
        (Take whole, double[] ticksS) = conditioning.Apply(recording, Samples.Ignore);
        Recording spoiled =
            recording.With(SignalRole.Emg, emg => emg.Map((value, n) => n > (ticksS[100] * rateHz) + 0.5 ? 1 : value));
        float[] before = whole.Signals.Emg[0], after = conditioning.Apply(spoiled, Samples.Ignore).Take.Signals.Emg[0];
        Assert.AreEqual(whole.Positions[100] + 1, before.AsSpan().CommonPrefixLength(after));
    }

    [TestMethod]
    public void ADifferentialMontageSubtractsWithinEachMuscle()
    {
        var options = new MethodOptions { Muscles = ["1-3", "4-8"] };
        (Conditioning plain, TrainingData data) = ConditioningDesign.Prepare([Short], options, Samples.Ignore);
        float[][] recorded = data.Takes[0].Signals.Emg;
        SignalSet pairs = (plain with { SingleDifferential = true }).Apply(Short, Samples.Ignore).Take.Signals;
        Assert.AreEqual("01/2345", string.Join('/', pairs.Muscles.Select(muscle => string.Concat(muscle))));
        Assert.IsLessThan(0.01f, pairs.Emg[2].Select((value, n) => Math.Abs(value - (recorded[3][n] - recorded[4][n]))).Max());
        Assert.AreEqual(1, recorded.SelectMany(row => row).Average(value => value * value), 1e-3);
    }

    private sealed class Constant(string name, Func<double> fit) : IMethod
    {
        public string Name => name;

        public bool IsQuick => true;

        public IFitted Fit(TrainingData data, Action<double> progress, CancellationToken cancel) =>
            new Level(fit(), data.TargetCount);

        public IFitted Read(BinaryReader reader) => throw new NotSupportedException();
    }

    private sealed record Level(double Value, int Targets) : IFitted
    {
        public double[][] Predict(SignalSet signals, int[] positions) =>
            [.. positions.Select(_ => Enumerable.Repeat(Value, Targets).ToArray())];

        public void Write(BinaryWriter writer) => writer.Write(Value);
    }
}
