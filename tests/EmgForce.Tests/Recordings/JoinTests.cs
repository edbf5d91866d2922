using System.Globalization;
using EmgForce.Recordings;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class JoinTests
{
    private const double Noon = 1_718_107_200;

    [TestMethod]
    [DataRow(0, 10.0, 0, 12.0)]
    [DataRow(2, Noon, 2, Noon + 2)]
    [DataRow(2, Noon, 3, Noon + 2 + 19_800)]
    [DataRow(3, Noon, 1, 43_202.0)]
    [DataRow(1, 86_399.0, 1, 1.0)]
    public void ForceThatStartsTwoSecondsLateMeetsItsOwnEmg(int emgBase, double emgStartS, int forceBase, double forceStartS)
    {
        Recording emg = Ramp("EMG", 1000, 0, 10) with
        {
            Start = new StartTime(emgStartS, (TimeBase)emgBase),
            Annotations = [new(1, 0.5, "before"), new(3, 0, "within")],
        };
        Recording joined = JoinedFiles.Join("", [emg, Ramp("force", 50, 2, 20) with { Start = new(forceStartS, (TimeBase)forceBase) }]);

        Assert.AreEqual((Ramp("EMG", 1000, 2, 10).Describe() + "\n" + Ramp("force", 50, 2, 10).Describe()), joined.Describe());
        Assert.AreEqual(new Annotation(1, 0, "within"), joined.Annotations.Single());
        joined.Noted("force starts 2 s after EMG");
    }

    [TestMethod]
    public void FilesWithoutACommonClockStartTogetherAndSaySo() =>
        JoinedFiles.Join("", [Ramp("EMG", 1000, 0, 2) with { Start = new(Noon, TimeBase.Unix) }, Ramp("force", 50, 0, 2)])
            .Noted("taken to start together");

    [TestMethod]
    public void FilesThatDoNotOverlapAreRefused()
    {
        Recording At(string name, double startS) => Ramp(name, 100, 0, 2) with { Start = new(startS, TimeBase.Unix) };
        Assert.Contains(
            "force ends 58 s before EMG begins",
            Assert.ThrowsExactly<InputException>(() => JoinedFiles.Join("", [At("EMG", Noon + 60), At("force", Noon)])).Message);
    }

    [TestMethod]
    public void TwoTablesTrainAsOne()
    {
        using var scratch = new Scratch();
        string emg = scratch["a+b.bdf"], force = scratch["force.csv"];
        Recording session = Samples.Training with { Start = new StartTime(Noon, TimeBase.Unix) };
        RecordingWriter.Write(session.With(SignalRole.Target, _ => null), emg);
        Signal grip = session.WithRole(SignalRole.Target)[0];
        File.WriteAllLines(force, grip.Samples
            .Select((value, n) => string.Create(CultureInfo.InvariantCulture, $"{Noon + (n / grip.RateHz):0.0000},{value}"))
            .Skip((int)(1.5 * grip.RateHz)).Prepend("timestamp,grip"));

        Outcome.OfEmgforce("train", emg, force, "-o", scratch["m"]).FailedSaying("+");
        Outcome.OfEmgforce("inspect", $"{emg}+{scratch["none.csv"]}").FailedSaying("none.csv does not exist");
        Assert.Contains(
            "1.5 s after", Outcome.OfEmgforce("train", $"{emg}+{force}", "-o", scratch["m"], "--model", "ridge").Succeeded().Error);
        CollectionAssert.AreEqual(
            grip.Samples[(int)(1.5 * grip.RateHz)..][..1000], RecordingReader.Read($"{emg}+{force}").Signals[^1].Samples[..1000]);
    }

    /// <summary>Each value is its own time.</summary>
    private static Recording Ramp(string name, int rateHz, int fromS, int toS) => new(name, [new Signal(
        name, SignalRole.Other, "", rateHz, [.. Enumerable.Range(fromS * rateHz, (toS - fromS) * rateHz).Select(n => (float)n / rateHz)])]);
}
