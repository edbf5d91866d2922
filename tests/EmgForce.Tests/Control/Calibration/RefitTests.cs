using EmgForce.Benchmarks.Experiments;
using EmgForce.Control.Calibration.Learning;
using EmgForce.Control.Safety;
using EmgForce.Dsp;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Evaluation;

namespace EmgForce.Tests.Control.Calibration;

[TestClass]
public sealed class RefitTests
{
    private static readonly Recording Test = Samples.Test.First(30);
    private static readonly Recording Pairs = SyntheticRecording.Make(CueScript.Combinations(3, 1), 3);

    [TestMethod]
    [DataRow("mlp")]
    [DataRow("ridge")]
    public void PairsAloneTeachEveryLayerAndKeepTheSingleMotions(string kind)
    {
        TrainedModel old = Samples.Trained(kind).Model, adapted = Adapt(old, CuffShift.HalfTurned.Apply(Pairs));
        foreach ((DenseLayer before, DenseLayer after) in LayersOf(old).Zip(LayersOf(adapted)))
        {
            Assert.IsTrue(after.IsBounded());
            Assert.IsGreaterThan(0.01, Change(before, after));
        }

        Recording later = CuffShift.HalfTurned.Apply(SyntheticRecording.Make(CueScript.Combinations(4, 1), 4));
        Assert.IsGreaterThan(R2(old, later) + 0.05, R2(adapted, later));
        Recording singles = CuffShift.HalfTurned.Apply(Test);
        Assert.IsGreaterThan(R2(old, singles) - 0.02, R2(adapted, singles));
    }

    [TestMethod]
    public void AMotionThatTheMinuteLacksIsKept()
    {
        // The wearer now flexes the wrist where the cue asks for half as much, and the grasp is never shown.
        Recording minute = Samples.Training;
        Signal grasp = minute.Signals.Single(signal => signal.Label == "grasp");
        minute = minute.With(SignalRole.Target, target => target.Label == "flexion" ? target.Map((value, _) => value / 2) : target) with
        {
            Annotations = [.. Hold.Find([.. grasp.Samples.Select(value => new double[] { value })], grasp.RateHz)
                .Where(hold => !hold.IsRest)
                .Select(hold => new Annotation((hold.Start / grasp.RateHz) - 1, ((hold.End - hold.Start) / grasp.RateHz) + 2, "BAD"))],
        };
        TrainedModel old = Samples.Trained("mlp").Model, adapted = Adapt(old, minute);
        double GraspR2(TrainedModel model) => Scoring.Score(Playback.Run(model, Test, Samples.Ignore), Test).Targets[2].R2!.Value;
        Assert.IsGreaterThan(GraspR2(old) - 0.05, GraspR2(adapted));
    }

    [TestMethod]
    public void ARefittedModelCarriesOnWithoutAnElectrodeAndStaysStillUnderInterference()
    {
        TrainedModel adapted = Adapt(Samples.Trained("mlp").Model, CuffShift.HalfTurned.Apply(Samples.Training));
        Recording whole = CuffShift.HalfTurned.Apply(Test);
        Recording lacking = whole.With(SignalRole.Emg, emg => emg.Label == "EMG 3" ? emg.Map((_, _) => 0) : emg);
        Assert.IsGreaterThan(0.9, Playback.Run(adapted, lacking, Samples.Ignore).Decisions.Average(
            decision => decision.State == DeviceState.Degraded ? 1 : 0));
        Assert.IsGreaterThan(R2(adapted, whole) - 0.15, R2(adapted, lacking));

        // Each recording opens with two seconds of rest. The tone starts once the limb is armed.
        Recording humming = whole.First(12).With(SignalRole.Emg, emg => emg.Map((_, n) => emg.Samples[n % 2000]
            + (n < 4 * emg.RateHz ? 0 : (float)(20 * (1 + (emg.Label[^1] % 4)) * Math.Sin(2 * Math.PI * 83 * n / emg.RateHz)))));
        double MovingShare(Model model) => Playback.Run(new TrainedModel(ModelFile.Write(model)), humming, Samples.Ignore).Decisions
            .Average(decision => decision.Commands.Any(command => command != 0) ? 1 : 0);
        Model unguarded = adapted.Model.With();
        unguarded.Intent = null;
        Assert.IsGreaterThan(0.3, MovingShare(unguarded));
        Assert.IsLessThan(0.01, MovingShare(adapted.Model));
    }

    [TestMethod]
    public void TwentyInARowDoNotWearItDown()
    {
        CuffShift[] shifts = [CuffShift.HalfTurned, CuffShift.Unchanged];
        Recording[] minutes = [.. shifts.Select(shift => shift.Apply(Samples.Training))];
        TrainedModel model = Samples.Trained("mlp").Model;
        List<double> scores = [];
        int refits = 0;
        for (int count = 0; count < 20; count++)
        {
            Adaptation adaptation = Adapting.Run(model, minutes[count % 2], Samples.Ignore);
            model = adaptation.Result is { } result ? new TrainedModel(ModelFile.Write(result)) : model;
            refits += adaptation.Refitted ? 1 : 0;
            scores.AddRange(count is < 2 or >= 18 ? [R2(model, shifts[count % 2].Apply(Test))] : []);
        }

        Assert.IsGreaterThan(1, refits);
        Assert.IsGreaterThan(scores[0] - 0.05, scores[2]);
        Assert.IsGreaterThan(scores[1] - 0.05, scores[3]);
    }

    [TestMethod]
    public void ThePatternsStayTrueOfARefittedModel()
    {
        TrainedModel adapted = Adapt(Samples.Trained("mlp").Model, CuffShift.HalfTurned.Apply(Samples.Training));
        var log = new BlockLog(adapted.Model.Signal, adapted.Model.Inputs.Features, Intent.DofNames.Count, Adaptation.MaxSeconds);
        foreach (var hop in Adapting.Hops(adapted, CuffShift.HalfTurned.Apply(Samples.Test), Samples.Ignore))
        {
            log.Observe(hop.Sums, hop.Efforts!);
        }

        var expected = new Expectation(adapted.Model);
        double miss = Enumerable.Range(0, log.Count).Select(log.Blocks.At).Where(expected.Find).Average(block =>
            Enumerable.Range(0, 8).Average(channel => Math.Abs(block.Level(channel) - expected.Value(channel))));
        Assert.IsLessThan(FixedMath.Octave / 5.0, miss);
    }

    [TestMethod]
    public void ACopyOfAnyLayerCannotOverflowAtItsLimits()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            (int rows, int columns) = (random.Next(1, DenseLayer.MaxRows + 1), random.Next(1, DenseLayer.MaxColumns + 1));
            int most = 1 << random.Next(16);
            var copy = new LayerCopy(new DenseLayer(
                [.. Enumerable.Range(0, rows * columns).Select(_ => (short)random.Next(-most, most))], new int[rows], random.Next(31)));
            while (!copy.Step())
            {
            }

            Array.Fill(copy.Layer.Weights, (short)-copy.MostWeight);
            Array.Fill(copy.Layer.Biases, LayerCopy.MostBias);
            Assert.IsTrue(copy.Layer.IsBounded());
            int width = columns % 2 == 0 ? columns / 2 : columns;
            Assert.IsTrue(new LayerDescent(copy, width, 1, new PlainKernel()).Transposed(3).IsBounded());
        }
    }

    private static TrainedModel Adapt(TrainedModel model, Recording minute)
    {
        Adaptation adaptation = Adapting.Run(model, minute, Samples.Ignore);
        Assert.IsTrue(adaptation.Refitted, $"{adaptation.Verdict}: {adaptation.OldError} to {adaptation.NewError}");
        return new TrainedModel(ModelFile.Write(adaptation.Result!));
    }

    /// <summary>Of the weights alone, without the cuff's tracking.</summary>
    private static double R2(TrainedModel model, Recording test)
    {
        Model untracked = model.Model.With();
        untracked.Ring = null;
        return Scoring.Score(Playback.Run(new TrainedModel(ModelFile.Write(untracked)), test, Samples.Ignore), test).R2!.Value;
    }

    private static DenseLayer[] LayersOf(TrainedModel model) => ((LayeredRegressor)model.Model.Regressor).Layers;

    private static double Change(DenseLayer before, DenseLayer after) =>
        before.Weights.Zip(after.Weights, (old, now) => Math.Abs(Math.ScaleB(now, before.Shift - after.Shift) - old)).Sum()
        / before.Weights.Sum(weight => Math.Abs((double)weight));
}
