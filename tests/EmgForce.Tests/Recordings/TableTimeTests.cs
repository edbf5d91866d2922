using EmgForce.Recordings;
using EmgForce.Recordings.Formats.Text;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class TableTimeTests
{
    private static readonly Dictionary<string, Func<double, Random, double>> Stampers = new()
    {
        ["exact"] = (s, _) => s,
        ["milliseconds"] = (s, _) => Math.Round(s, 3),
        ["jitter"] = (s, random) => s + 0.0009 * random.NextDouble(),
        ["windows timer"] = (s, _) => Math.Ceiling(s * 64) / 64,
        ["packets"] = (s, _) => Math.Ceiling(s * 10) / 10 + (s - Math.Ceiling(s * 10) / 10) / 100,
        ["stall"] = (s, _) => s is > 7 and < 7.4 ? 7.4 : s,
        ["whole seconds"] = (s, _) => Math.Floor(s + 0.3),
    };

    [TestMethod]
    public void AnyHonestStampingGivesTheRateAndNoGap()
    {
        foreach ((string name, Func<double, Random, double> stamp) in Stampers)
        {
            foreach (double rateHz in new[] { 50, 200, 900, 993, 2048 })
            {
                var random = new Random(1);
                int rows = (int)(20 * rateHz);
                Recording recording = Table(Enumerable.Range(0, rows).Select(row => stamp(row / rateHz, random)));

                Assert.AreEqual(rateHz, recording.Signals[1].RateHz, rateHz * 0.002, name);
                Assert.HasCount(rows, recording.Signals[1].Samples, $"{name} at {rateHz} Hz");
            }
        }
    }

    [TestMethod]
    [DataRow("exact", 1, 0)]
    [DataRow("exact", 1500, 0)]
    [DataRow("milliseconds", 30, 0)]
    [DataRow("jitter", 400, 1)]
    [DataRow("windows timer", 400, 2)]
    [DataRow("packets", 1500, 2)]
    public void LostRowsAreFilledAndMarked(string stamper, int lost, int tolerance)
    {
        var random = new Random(2);
        Recording recording = Table(Enumerable.Range(0, 10_000).Where(row => row < 4001 || row > 4000 + lost)
            .Select(row => Stampers[stamper](row / 1000.0, random)));

        Annotation gap = Assert.ContainsSingle(recording.Annotations);
        float[] samples = recording.Signals[1].Samples;
        Assert.AreEqual((Annotation.Gap, 4.001, 1000), (gap.Text, gap.OnsetS, recording.Signals[1].RateHz));
        Assert.AreEqual(lost, gap.DurationS * 1000, tolerance + 1e-6);
        Assert.AreEqual(10_000, samples.Length, tolerance);
        Assert.AreEqual(samples[4000], samples[4000 + (lost + 1) / 2]);
        recording.Noted("were lost");
    }

    [TestMethod]
    public void RefusesTimesThatNoRateExplains()
    {
        IEnumerable<int> rows = Enumerable.Range(0, 4000);

        Reading.Refused(() => Table(rows.Select(row => row / 1000.0 + (row < 2000 ? 0 : 3600))), "line 2002, column 1 ('time_s') jumps");
        Reading.Refused(() => Table(rows.Select(row => row / 1000.0 * (1 + row / 8000.0))), "from even spacing");
        Reading.Refused(() => Table(rows.Select(row => row % 3000 / 1000.0)), "line 3002, column 1 ('time_s') goes back");
        Reading.Refused(() => Table(rows.Select(row => row < 100 ? 0.0 : 1)), "--rate");
    }

    [TestMethod]
    public void TheUserSettlesAUnitThatTheStepsDoNot() =>
        Assert.AreEqual(1000, Reading.Of("time,EMG\n0,1\n1,2\n2,3\n", new() { TimeUnit = "ms" }).Signals[1].RateHz);

    [TestMethod]
    [DataRow("2024-06-11T10:20:23.25+02:00", 1718094023.25, "Unix")]
    [DataRow("2024/6/11 8:20:23,25", 1718094023.25, "LocalDate")]
    [DataRow("01/02/2024 12:00:01.5 AM", 1.5, "TimeOfDay")]
    [DataRow("1:00:00:050 pm", 46800.05, "TimeOfDay")]
    [DataRow("0 days 00:01:02.5", 62.5, "TimeOfDay")]
    [DataRow("2024-02-30 08:00:61", null, null)]
    [DataRow("note 1:2", null, null)]
    public void ReadsClockTimes(string text, double? seconds, string from) =>
        Assert.AreEqual((seconds, from), (ClockText.Parse(text)?.Seconds, ClockText.Parse(text)?.Base.ToString()));

    [TestMethod]
    public void ALongRunOfEmptyRowsIsAGap()
    {
        Recording recording = Reading.Of("time_ms,EMG,grip\n"
            + string.Concat(Enumerable.Range(0, 1000).Select(ms => ms is >= 300 and < 500 ? $"{ms},,\n" : $"{ms},1,2\n")));

        Assert.AreEqual(new Annotation(0.3, 0.2, Annotation.Gap), Assert.ContainsSingle(recording.Annotations));
        Assert.HasCount(1000, recording.Signals[2].Samples);
    }

    private static Recording Table(IEnumerable<double> seconds) =>
        Reading.Of("time_s,EMG\n" + string.Concat(seconds.Select((s, row) => $"{s:F6},{row * 7 % 11}\n")));
}
