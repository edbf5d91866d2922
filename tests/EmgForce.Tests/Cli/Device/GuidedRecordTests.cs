using EmgForce.Bench.Guidance;
using EmgForce.Recordings;
using EmgForce.Tests.Support;
using EmgForce.Training;

namespace EmgForce.Tests.Cli.Device;

[TestClass]
public sealed class GuidedRecordTests
{
    [TestMethod]
    public void WritesOneFileThatTrainsAndReplacesTheOlderOne()
    {
        using var desk = new Desk();
        string path = desk.Files["a.bdf"];
        File.WriteAllText(path, "older");
        Outcome outcome = desk.Device("record", "--guided", "--motions", "grasp", "-o", path).Succeeded();
        Assert.Contains("6 of 6 repetitions", outcome.Output);
        Assert.IsFalse(File.Exists(desk.Files["a.partial.bdf"]));
        Assert.Contains("device record --still --motions grasp", outcome.Error);
        Assert.IsFalse(File.Exists(desk.Files["a-still.bdf"]));
        Recording read = RecordingReader.Read(path);
        Assert.AreEqual(30, read.Signals[0].Seconds);
        var options = new TrainingOptions { Kind = "mlp", Data = new DataOptions { RemoveLag = true } };
        TrainingResult trained = Trainer.Train([read], options, Samples.Ignore);
        Assert.IsGreaterThan(0.5, trained.Validation.R2.Value, outcome.Error);
    }

    [TestMethod]
    public void DailyActivityFollowsInAFileWithNoTarget()
    {
        using var desk = new Desk();
        string path = desk.Files["a.bdf"];
        Outcome outcome = desk.Device("record", "--guided", "--still", "--motions", "grasp", "--rounds", "1", "-o", path).Succeeded();
        Assert.Contains("--remove-lag --still ", outcome.Error);
        Assert.Contains("Bend the wrist in and back", outcome.Error);
        Assert.DoesNotContain("Open and close", outcome.Error);
        Recording still = RecordingReader.Read(desk.Files["a-still.bdf"]);
        Assert.IsEmpty(still.WithRole(SignalRole.Target));
        Signal emg = still.Signals[0];
        Assert.AreEqual(30, emg.Seconds);
        float Swing(int fromS, int toS) =>
            emg.Samples[(int)(fromS * emg.RateHz)..(int)(toS * emg.RateHz)] is var part ? part.Max() - part.Min() : 0;
        Assert.IsGreaterThan(5 * Swing(1, 2), Swing(8, 13), "The wearer did not bend the wrist.");
        Assert.IsGreaterThan(5 * Swing(1, 2), Swing(25, 30), "The wearer did not tense the arm.");
    }

    [TestMethod]
    [DataRow("flexion,rotation,grasp")]
    [DataRow("pinch")]
    public void DailyActivityAsksForNothingThatMayBeTaught(string motions)
    {
        var activity = new DailyActivity(motions.Split(','));
        string[] verbs = [.. Enumerable.Range(0, DailyActivity.Seconds).Select(time => activity.WordsAt(time).Split(' ')[0]).Distinct()];
        Assert.AreEqual("Relax Reach, Tense", string.Join(' ', verbs));
        Assert.DoesNotContain("and wrist", activity.Instruction);
    }

    [TestMethod]
    public void RedoesAPoorRepetitionAndKeepsTheOlderFileIfAllStayPoor()
    {
        using var desk = new Desk(speed: 12, faults: "electrode-off:3");
        string path = desk.Files["a.bdf"];
        File.WriteAllText(path, "older");
        Outcome outcome = desk.Device("record", "--guided", "--motions", "grasp", "--rounds", "1", "-o", path);
        Assert.AreEqual(1, outcome.Status);
        Assert.AreEqual(6, outcome.Error.AsSpan().Count("Electrode 3 has lifted"), outcome.Error);
        Assert.AreEqual("older", File.ReadAllText(path));
    }

    [TestMethod]
    [DataRow("--guided", "--no-cues")]
    [DataRow("--still", "--no-cues")]
    [DataRow("--rounds", "2")]
    public void RefusesOptionsThatDoNotGoTogether(string first, string second)
    {
        using var desk = new Desk();
        Assert.AreEqual(2, desk.Device("record", "-o", desk.Files["a.bdf"], first, second).Status);
    }
}
