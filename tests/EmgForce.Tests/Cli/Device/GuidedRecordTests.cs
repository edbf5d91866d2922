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
        Recording read = RecordingReader.Read(path);
        Assert.AreEqual(30, read.Signals[0].Seconds);
        var options = new TrainingOptions { Kind = "mlp", Data = new DataOptions { RemoveLag = true } };
        TrainingResult trained = Trainer.Train([read], options, Samples.Ignore);
        Assert.IsGreaterThan(0.5, trained.Validation.R2.Value, outcome.Error);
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
    [DataRow("--rounds", "2")]
    public void RefusesOptionsThatDoNotGoTogether(string first, string second)
    {
        using var desk = new Desk();
        Assert.AreEqual(2, desk.Device("record", "-o", desk.Files["a.bdf"], first, second).Status);
    }
}
