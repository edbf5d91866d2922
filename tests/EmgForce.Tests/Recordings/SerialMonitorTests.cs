using EmgForce.Recordings;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class SerialMonitorTests
{
    private const int Rows = 1500;

    [TestMethod]
    [DataRow("emg,force", "{0},{1}")]
    [DataRow("emg force", "{0} {1}")]
    [DataRow("Ready", "emg:{0},force:{1}")]
    [DataRow("Ready", "emg: {0} force: {1}")]
    [DataRow("Ready", "emg={0}\tforce={1}")]
    public void StampsThatComeInBunchesGiveTheRate(string opening, string row)
    {
        Recording read = Reading.Of($"11:59:58.000 -> {opening}\r\n" + Capture(row, stamped: true));
        Assert.AreEqual("monitor time Time, emg Emg, force Target", string.Join(", ", read.Signals.Select(s => $"{s.Label} {s.Role}")));
        Assert.AreEqual(500, read.Signals[1].RateHz, 1);
        CollectionAssert.AreEqual(Enumerable.Range(0, Rows).Select(n => (float)Emg(n)).ToArray(), read.Signals[1].Samples);
    }

    [TestMethod]
    public void WithoutNamesTheColumnsAreNumbered() => Assert.HasCount(
        Rows, Reading.Of(Capture("{0},{1}", stamped: true), new() { Target = ["3"] }).WithRole(SignalRole.Emg).Single().Samples);

    [TestMethod]
    public void PlotterLabelsNeedARateAndDamagedLinesAreNamed()
    {
        string capture = Capture("emg:{0},force:{1}", stamped: false), text = $"rce:3\n{capture}emg:51emg:2,force:1\n{capture}";
        Reading.Refused(() => Reading.Of(text), "--rate");
        Recording read = Reading.Of(text, new() { RateHz = 500 });
        Assert.HasCount(2 * Rows, read.Signals[0].Samples);
        read.Noted($"1 line, from line {Rows + 2}");
    }

    [TestMethod]
    public void SettingsAboveAShortTableAreNoCapture() =>
        Assert.AreEqual("EMG", Reading.Of("Gain: 24\nBits: 12\nSampling rate: 500\nEMG,grip\n1,2\n3,4\n").Signals[0].Label);

    private static int Emg(int row) => 400 + (row * row % 211);

    private static string Capture(string row, bool stamped) => string.Concat(Enumerable.Range(0, Rows).Select(n =>
        (stamped ? $"{new TimeOnly(11, 59, 59).Add(TimeSpan.FromMilliseconds(n / 16 * 32)):HH':'mm':'ss'.'fff} -> " : "")
        + row.Replace("{0}", $"{Emg(n)}").Replace("{1}", $"{n / 100 % 4}.25") + "\r\n"));
}
