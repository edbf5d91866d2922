using EmgForce.Benchmarks.Experiments;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Control.Calibration.Learning;
using EmgForce.Dsp;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Safety;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Evaluation;
using EmgForce.Training.Signals;

namespace EmgForce.Tests.Control.Calibration;

[TestClass]
public sealed class AdaptationTests
{
    private static readonly Recording Test = Samples.Test.First(30);

    private static TrainedModel Mlp => Samples.Trained("mlp").Model;

    [TestMethod]
    [DataRow("ridge")]
    [DataRow("mlp")]
    [DataRow("trees")]
    [DataRow("tcn")]
    public void WinsBackATurnWithoutFaulting(string kind)
    {
        var found = Recovery.Of(Samples.Trained(kind).Model, Samples.Training, Test, CuffShift.Turned);
        CollectionAssert.AreEqual(Enumerable.Range(7, 8).Select(channel => channel % 8).ToArray(), found.Adaptation.Placement!.Sources);
        Assert.IsGreaterThan(0.9, found.WonBack);
        Assert.IsGreaterThan(0.97, found.ActiveShare);
    }

    [TestMethod]
    public void WinsBackHalfATurnAndCanTurnBack()
    {
        var found = Recovery.Of(Mlp, Samples.Training, Test, CuffShift.HalfTurned);
        Assert.IsGreaterThan(0.6, found.WonBack);
        Assert.IsTrue(found.Adaptation.Refitted);
        Assert.AreEqual(Mlp.Model.Inputs.Losses.MostLost, found.Adaptation.Result!.Inputs.Losses.MostLost);

        var again = Recovery.Of(new TrainedModel(ModelFile.Write(found.Adaptation.Result)), Samples.Training, Test, CuffShift.Unchanged);
        Assert.IsGreaterThan(found.Original - 0.1, again.Adapted);
    }

    // Without the IMU's readings, the check takes the effort of carrying the hand for an error of both models.
    [TestMethod]
    public void WinsBackATurnWhileTheArmMoves()
    {
        BoardSetup board = BoardCatalog.Load("s3-servo").Setup;
        Recording Moving(int seed) =>
            SyntheticRecording.Make(CueScript.Singles(seed), seed, board.FrontEnd.RateHz, new WearerSettings { ArmMoves = true });
        var found = Recovery.Of(WornBoard.ModelFor(board, "mlp", armMoves: true), Moving(2), Moving(99), CuffShift.Turned);
        Assert.IsGreaterThan(0.9, found.WonBack);
    }

    [TestMethod]
    public void KeepsTheModelOfAnUnchangedCuff() => AssertKept(Verdict.NotBetter, Samples.Test);

    [TestMethod]
    public void KeepsTheModelOfAWearerWhoDoesNothing()
    {
        // Each recording opens with two seconds of rest.
        Recording idle = Samples.Training.With(SignalRole.Emg, emg => emg.Map((_, n) => emg.Samples[n % 2000]));
        AssertKept(Verdict.NoEffort, CuffShift.Turned.Apply(idle));
    }

    [TestMethod]
    public void KeepsTheModelOfAWearerWhoMakesOtherMotions()
    {
        Recording muddled = Samples.Training.With(SignalRole.Target, target => Samples.Test.Signals.Single(s => s.Label == target.Label));
        AssertKept(Verdict.NotGoodEnough, CuffShift.Turned.Apply(muddled));
    }

    [TestMethod]
    public void KeepsTheModelWhenAnElectrodeIsFlat() => AssertKept(
        Verdict.PoorSignal, Samples.Training.With(SignalRole.Emg, emg => emg.Label == "EMG 3" ? emg.Map((_, _) => 0) : emg));

    [TestMethod]
    public void KeepsTheModelAfterAFewSeconds() => AssertKept(Verdict.TooLittleData, CuffShift.Turned.Apply(Samples.Training.First(8)));

    [TestMethod]
    public void SaysWhenTheTargetsAreOnAnotherScale()
    {
        List<string> notes = [];
        Recording faint = Samples.Training.First(20).With(SignalRole.Target, target => target.Map((value, _) => value / 40));
        Assert.AreEqual(Verdict.TooLittleData, Adapting.Run(Mlp, faint, notes.Add).Verdict);
        Assert.Contains("a tenth of the model's full scale", string.Concat(notes));
    }

    [TestMethod]
    public void BuildsAFirstModelThatTheDesktopOpens()
    {
        string[] names = ["a \"b\" \\ é", "<b>", "手"];
        var adaptation = new Adaptation(Mlp.Model, 60, names);
        Array.ForEach(Adapting.Hops(Mlp, Samples.Training, Samples.Ignore), hop => adaptation.Observe(hop.Sums, hop.Efforts!));
        while (!adaptation.Step())
        {
        }

        Assert.AreEqual(Verdict.Built, adaptation.Verdict);
        var first = new TrainedModel(ModelFile.Write(adaptation.Result!));
        CollectionAssert.AreEqual(names, first.Description.Targets.Select(target => target.Name).ToArray());
        Recording renamed =
            Test.With(SignalRole.Target, target => target with { Label = names[Intent.DofNames.ToList().IndexOf(target.Label)] });
        Assert.IsGreaterThan(0.7, Scoring.Score(Playback.Run(first, renamed, Samples.Ignore), renamed).R2!.Value);
    }

    [TestMethod]
    public void AFirstModelFitsTheStockBoard()
    {
        BoardSetup board = BoardCatalog.Load("s3-servo").Setup;
        Model untrained = UntrainedPipeline.For(board.FrontEnd);
        var wearer = new BoardSignal(Samples.Training.WithRole(SignalRole.Emg), Mlp.Description.Channels, board.FrontEnd.RateHz);
        var adaptation = new Adaptation(untrained, 50, [.. Intent.DofNames]);
        foreach (HopSums sums in HopTable.Compute(untrained.Signal, wearer.Counts).Hops)
        {
            adaptation.Observe(sums, [.. Samples.Training.WithRole(SignalRole.Target)
                .Select(target => (int)(Effort.Full * Scoring.ValueAt(target, wearer.TimeS(sums.LastSample))))]);
        }

        while (!adaptation.Step())
        {
        }

        var first = new TrainedModel(ModelFile.Write(adaptation.Result!));
        Assert.IsNull(LoadPrediction.Of(board, first.Bytes).Misfit);
        Assert.IsGreaterThan(0.7, Scoring.Score(Playback.Run(first, Test, Samples.Ignore), Test).R2!.Value);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void KeepsToItsBudget(bool fromNothing)
    {
        var cost = AdaptationCost.Of(Mlp, CuffShift.HalfTurned.Apply(Samples.Training), fromNothing);
        Assert.IsTrue(cost is { PerHop: < 3000, Afterwards: > 0 and < 22_000_000, SummaryBytes: < 45_000 }, cost.ToString());
    }

    [TestMethod]
    public void Exp2UndoesLog2()
    {
        for (int log = -50 * FixedMath.Octave; log < 61 * FixedMath.Octave; log += 7)
        {
            Assert.AreEqual(1, Numbers.Exp2(log) / Math.Pow(2, (double)log / FixedMath.Octave), 2e-4);
        }
    }

    [TestMethod]
    public void TheCommandSaysWhatItDid()
    {
        using var scratch = new Scratch();
        (string old, string adapted) = (scratch["old.emgm"], scratch["new.emgm"]);
        Mlp.Save(old);
        string Adapt(Recording recording) =>
            Outcome.OfEmgforce("adapt", old, recording.SaveAs(scratch["cues.csv"]), "-o", adapted).Succeeded().Output;

        Assert.Contains("EMG 2: now at EMG 1", Adapt(CuffShift.Turned.Apply(Samples.Training)));
        CollectionAssert.AreNotEqual(Mlp.Bytes, TrainedModel.Load(adapted).Bytes);
        Assert.Contains("Kept the old model", Adapt(Samples.Training.First(8)));
        CollectionAssert.AreEqual(Mlp.Bytes, File.ReadAllBytes(adapted));
    }

    [TestMethod]
    public void WinsBackAShiftedRealCuff()
    {
        foreach (Subject subject in Subject.In(Needs.Shared("data/cuff")).Take(Needs.FullChecks ? 4 : 1))
        {
            Recording[] training = subject.ReadTraining();
            TrainedModel model =
                Trainer.Train(training, new TrainingOptions { Kind = Needs.FullChecks ? Trainer.Auto : "tcn" }, Samples.Ignore).Model;
            Recovery After(CuffShift shift) => Recovery.Of(model, training[0], subject.ReadTest(), shift);
            Assert.IsGreaterThanOrEqualTo(0.8, After(CuffShift.Turned).WonBack, subject.Name);
            Assert.IsGreaterThanOrEqualTo(0.25, After(CuffShift.HalfTurned).WonBack, subject.Name);
            Recovery unchanged = After(CuffShift.Unchanged);
            Assert.IsGreaterThanOrEqualTo(unchanged.Original - 0.01, unchanged.Adapted, subject.Name);
        }
    }

    private static void AssertKept(Verdict expected, Recording recording)
    {
        Adaptation adaptation = Adapting.Run(Mlp, recording, Samples.Ignore);
        Assert.AreEqual(expected, adaptation.Verdict, $"{adaptation.OldError} to {adaptation.NewError}");
        Assert.IsNull(adaptation.Result);
    }
}
