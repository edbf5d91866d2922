using EmgForce.Recordings;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Recordings;

/// <summary>Each value here is the millisecond at which it was taken, so two signals are aligned if their values agree.</summary>
[TestClass]
public sealed class TableStreamTests
{
    [TestMethod]
    [DataRow(",,")]
    [DataRow("")]
    public void InterleavedStreamsKeepTheirRatesAndStayAligned(string trailing)
    {
        // Six losses of 30 ms are closed up, which would shift the force by 180 ms if it were not laid along the EMG.
        var emg = Enumerable.Range(0, 8000).Where(ms => ms is < 1000 or >= 7000 || ms % 1000 >= 30).Where(ms => ms is < 7200 or >= 7500)
            .Select(ms => (At: (double)ms, Cells: $"{ms},{ms + 40_000_000}{trailing}")).ToList();
        var force = Enumerable.Range(0, 800).Select(n => (At: 10 * n + 3.5, Cells: $",,{10 * n + 3.5},{n}"));

        Recording recording = Reading.Of("__time,/arm/emg_stream/ch1,/arm/emg_stream/header/seq,/hand/force,/hand/force/header/seq\n"
            + string.Concat(emg.Concat(force).OrderBy(row => row.At).Select(row => $"{1.7e9 + row.At / 1000:F6},{row.Cells}\n")));

        (Signal muscle, Signal grip) = (recording.Signals[1], recording.Signals[3]);
        Assert.AreEqual("Time Emg Counter Target Counter", string.Join(' ', recording.Signals.Select(signal => signal.Role)));
        Assert.AreEqual((1000, emg.Count + 300, 100), (muscle.RateHz, muscle.Samples.Length, grip.RateHz));
        Assert.AreEqual(
            new Annotation(7.02, 0.3, Annotation.Gap), Assert.ContainsSingle(mark => mark.Text == Annotation.Gap, recording.Annotations));
        Assert.HasCount(6, recording.Annotations.Where(mark => mark.Text == "Samples lost: 30"));
        Assert.HasCount(muscle.Samples.Length, recording.Signals[0].Samples);
        Assert.AreEqual(new StartTime(1.7e9, TimeBase.Unix), recording.Start);
        Assert.AreEqual(muscle.Seconds, grip.Seconds, 0.011);
        foreach (int n in Enumerable.Range(0, grip.Samples.Length).Where(n => n is < 702 or >= 732))
        {
            Assert.AreEqual(muscle.Samples[10 * n], grip.Samples[n], 5);
        }
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void ASlowColumnMayShareTheRowsOfAFastOne(bool timed)
    {
        string rows = string.Concat(Enumerable.Range(0, 5000).Select(ms => $"{(timed ? $"{ms}," : "")}{ms},{(ms % 100 == 0 ? ms : "")}\n"));

        Signal grip = Reading.Of((timed ? "time_ms," : "") + "EMG,grip\n" + rows, new() { RateHz = timed ? null : 1000 }).Signals[^1];

        Assert.AreEqual(10, grip.RateHz);
        CollectionAssert.AreEqual(Enumerable.Range(0, 50).Select(n => 100f * n).ToList(), grip.Samples);
    }

    [TestMethod]
    public void AnyTimesAndEmptyCellsGiveBoundedSignalsOrAMessage()
    {
        string[] headings = ["time_s", "time", "EMG", "EMG 2", "grip", "seq", "stamp", ""];
        double[] oddSteps = [0, 0, 1e-9, 1e-4, -1e-3, -5, 0.06, 0.3, 2, 1e4, 1e30];
        int trials = Needs.FullChecks ? 20_000 : 500;
        int refused = 0;
        for (int seed = 0; seed < trials; seed++)
        {
            var random = new Random(seed);
            int rows = random.Next(1, random.Next(2, 400));
            string[] labels = [.. random.GetItems(headings, random.Next(1, 6))];
            List<string[]> columns = [.. labels.Select(_ =>
            {
                (double value, double step, double odd) = (random.Next(2) * 1.7e9, Math.Pow(10, random.Next(-4, 0)), random.Next(4) / 20.0);
                (int every, int phase, int end) = (Math.Max(1, random.Next(-4, 6)), random.Next(2), random.Next(3 * rows));
                double oddStep = oddSteps[random.Next(oddSteps.Length)];
                return Enumerable.Range(0, rows).Select(row =>
                    (row + phase) % every == 0 && row <= end ? $"{value += (random.NextDouble() < odd ? oddStep : step)}" : "").ToArray();
            })];
            string text = string.Join('\n', Enumerable.Range(0, rows).Select(row => string.Join(',', columns.Select(cells => cells[row])))
                .Prepend(string.Join(',', labels)));
            try
            {
                Recording recording = Reading.Of(text, new() { RateHz = seed % 4 == 0 ? 1000 : null });
                Assert.IsTrue(recording.Signals.All(
                    s => s.Samples.Length <= 6 * (rows + 1) && s.Samples.All(float.IsFinite) && Limits.AllowsRate(s.RateHz)), text);
                Assert.IsTrue(recording.Annotations.All(gap => gap.OnsetS >= 0 && (gap.DurationS > 0) == (gap.Text == Annotation.Gap)), text);
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.IsInRange(trials / 10, 9 * trials / 10, refused);
    }

    [TestMethod]
    public void ASilentStreamLeavesAGap()
    {
        Recording recording = Reading.Of("time_ms,EMG,grip\n" + string.Concat(Enumerable.Range(0, 5000)
            .Select(ms => $"{ms},{ms},{(ms % 10 == 0 && ms is (< 2000 or >= 3000) ? ms : "")}\n")));

        Assert.AreEqual(new Annotation(2, 1, Annotation.Gap), Assert.ContainsSingle(recording.Annotations));
        Assert.AreEqual((1990, 3000), (recording.Signals[2].Samples[299], recording.Signals[2].Samples[300]));
    }

    [TestMethod]
    [DataRow(",", 100)]
    [DataRow("", 100)]
    [DataRow("", 5000)]
    public void AColumnMayEndEarly(string empty, int end)
    {
        Recording recording = Reading.Of(
            "time_ms,EMG,grip\n" + string.Concat(Enumerable.Range(0, 6000).Select(ms => $"{ms},{ms}{(ms < end ? $",{ms}" : empty)}\n")));

        Assert.AreEqual((6000, end), (recording.Signals[1].Samples.Length, recording.Signals[2].Samples.Length));
        recording.Noted("'grip' ends early");
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void BlocksSideBySideHaveTheirOwnClocks(bool emgFirst)
    {
        string Line(string emg, string grip) => emgFirst ? $"{emg},{grip}\n" : $"{grip},{emg}\n";

        Recording recording = Reading.Of(Line("X [s],EMG", "X [s],grip") + string.Concat(Enumerable.Range(0, 2000)
            .Select(row => Line($"{row / 1000.0},{row}", row < 200 ? $"{row / 100.0},{10 * row}" : ","))));

        Signal grip = Assert.ContainsSingle(recording.WithRole(SignalRole.Target));
        Assert.AreEqual((1000, 100), (recording.WithRole(SignalRole.Emg)[0].RateHz, grip.RateHz));
        CollectionAssert.AreEqual(Enumerable.Range(0, 200).Select(n => 10f * n).ToList(), grip.Samples);
    }
}
