using EmgForce.Bench.Guidance;
using EmgForce.Recordings;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;
using EmgForce.Training;

namespace EmgForce.Tests.Bench;

[TestClass]
public sealed class GuidanceTests
{
    private static readonly GuidedProtocol Protocol = new(Intent.DofNames);

    [TestMethod]
    public void EveryRoundHoldsEveryMotionInEveryPosture()
    {
        IReadOnlyList<Repetition> all = new GuidedProtocol(["grasp"], 2, ["low", "high"]).Repetitions;
        Assert.HasCount(8, all.DistinctBy(each => (each.Round, each.Posture, each.Action)));
        Assert.ThrowsExactly<InputException>(() => new GuidedProtocol(["grasp"], 10));
        Assert.ThrowsExactly<InputException>(() => new GuidedProtocol(["grasp"], 1, [" "]));
    }

    [TestMethod]
    [DataRow(1, 0)]
    [DataRow(2, 4)]
    [DataRow(3, 9)]
    [DataRow(4, 3)]
    public void PairsFillASessionThatStaysUnderThreeMinutes(int dofs, int pairs)
    {
        string[] names = [.. Enumerable.Range(1, dofs).Select(number => $"dof{number}")];
        var protocol = new GuidedProtocol(names);
        Assert.HasCount(pairs, protocol.Repetitions.Where(each => each.Cue.Second is not null).DistinctBy(each => each.Action));
        Assert.IsLessThan(180, protocol.Seconds + DailyActivity.Seconds);

        // A stored session's verdicts go by index, so a plan without pairs must stay as it was.
        Assert.HasCount(6 * dofs, new GuidedProtocol(names, withPairs: false).Repetitions);
    }

    [TestMethod]
    [DataRow(1, 250)]
    [DataRow(2, 250)]
    [DataRow(3, 1000)]
    public void AWearerWhoFollowsIsNeverFlagged(int seed, int rateHz)
    {
        var wearer = new SyntheticWearer(seed, rateHz);
        List<Verdict> verdicts = [];
        foreach (Repetition each in Protocol.Repetitions)
        {
            verdicts.Add(RepetitionJudge.Judge(each, Perform(wearer, each, timeS => each.Cue.LevelAt(timeS - 0.3)), verdicts));
            Assert.AreEqual("Good.", verdicts[^1].Text, each.Instruction);
        }
    }

    [TestMethod]
    [DataRow("idle", FlawKind.NoEffort)]
    [DataRow("late", FlawKind.Late)]
    [DataRow("early", FlawKind.EffortAtRest)]
    [DataRow("tense", FlawKind.EffortAtRest)]
    [DataRow("lingers", FlawKind.EffortAtRest)]
    [DataRow(Annotation.Gap, FlawKind.Gap)]
    [DataRow(Annotation.LeadOff + " 3", FlawKind.LiftedElectrode)]
    internal void NamesWhatWentWrong(string how, FlawKind expected)
    {
        var wearer = new SyntheticWearer(1, 250);
        foreach (Repetition each in Protocol.Repetitions.Where(each => each.Cue.Peak > 0))
        {
            Verdict before = RepetitionJudge.Judge(each, Perform(wearer, each, each.Cue.LevelAt));
            Recording poor = Perform(wearer, each, timeS => how switch
            {
                "idle" => 0,
                "late" => each.Cue.LevelAt(timeS - 1.2),
                "early" => each.Cue.LevelAt(timeS + 1.5),
                "tense" => each.Cue.Peak,
                "lingers" => each.Cue.LevelAt(Math.Min(timeS, 3)),
                _ => each.Cue.LevelAt(timeS),
            });
            Verdict verdict = RepetitionJudge.Judge(each, poor with { Annotations = [new Annotation(2, 0.5, how)] }, [before]);
            Assert.AreEqual(expected, verdict.Flaws.SingleOrDefault()?.Kind, each.Instruction);
        }
    }

    [TestMethod]
    public void AJoinHasNoStepAndSurvivesTheFile()
    {
        static Recording Flat(float uv) => new(
            "part", [new Signal("EMG 1", SignalRole.Emg, "uV", 250, [.. Enumerable.Repeat(uv, 250)])])
        {
            Origin = new RecordingOrigin("devkit-servo", "Ads1299"),
            Annotations = [new Annotation(0.5, 0.25, Annotation.Gap)],
        };
        using var files = new Scratch();
        RecordingWriter.Write(Splice.Join("both", [Flat(100), Flat(900)]), files["a.bdf"]);
        Recording read = RecordingReader.Read(files["a.bdf"]);
        Assert.AreEqual(100, read.Signals[0].Samples[499], 0.03);
        Assert.AreEqual(new Annotation(1.5, 0.25, Annotation.Gap), read.Annotations[1]);
        Assert.ThrowsExactly<InputException>(() => Splice.Join("both", [Flat(0), Flat(0) with { Signals = [] }]));
    }

    [TestMethod]
    public void FindsTheMotionThatIsTakenForAnother()
    {
        var wearer = new SyntheticWearer(1, 500);
        IReadOnlyList<Recording> rounds = Protocol.JoinRounds(each => Perform(wearer, each, each.Cue.LevelAt));
        TrainedModel model = Trainer.Train([rounds[0], rounds[1]], new TrainingOptions { Kind = "mlp" }, _ => { }).Model;
        Assert.IsEmpty(Confusion.Find(model, rounds[2]));

        Recording muddled = Protocol.JoinRounds(each => each.Round < 2 ? null : Perform(
            wearer, each, each.Action == "open the hand" ? _ => 0 : each.Cue.LevelAt,
                each.Action == "close the hand" ? 0 : null))[0];
        CollectionAssert.AreEquivalent(
            (string[])["“close the hand” is mostly taken for “bend the wrist in”.", "“open the hand” is hardly noticed."],
            Confusion.Find(model, muddled).Select(found => found.Text).ToArray());
    }

    private static Recording Perform(
        SyntheticWearer wearer, Repetition repetition, Func<double, double> effort, int? dofInstead = null)
    {
        int length = Repetition.Seconds * wearer.RateHz;
        Signal Empty(string label, SignalRole role, string unit) => new(label, role, unit, wearer.RateHz, new float[length]);
        Signal[] emg = [.. Enumerable.Range(1, wearer.Channels).Select(number => Empty($"EMG {number}", SignalRole.Emg, "uV"))];
        Signal[] targets = [.. Intent.DofNames.Select(name => Empty(name, SignalRole.Target, ""))];
        double[] volts = new double[emg.Length];
        for (int sample = -wearer.RateHz; sample < length; sample++)
        {
            // The first second, which is not kept, lets the previous effort die away.
            int at = Math.Max(0, sample);
            double timeS = (double)at / wearer.RateHz;
            wearer.Intent = Intent.Along(dofInstead ?? repetition.Cue.Motion, effort(timeS));
            wearer.Next(volts);
            targets[repetition.Cue.Motion].Samples[at] = (float)repetition.Cue.LevelAt(timeS);
            for (int channel = 0; channel < emg.Length; channel++)
            {
                emg[channel].Samples[at] = (float)(1e6 * volts[channel]);
            }
        }

        return new Recording("repetition", [.. emg, .. targets]);
    }
}
