using EmgForce.Recordings;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class ConversionTests
{
    private static readonly double[][] Rates =
        [[1000], [993], [2048, 100], [58_000 / 27.0, 10_000 / 27.0], [1259.259, 148.1481], [250, 50]];

    [TestMethod]
    [DataRow("out.bdf")]
    [DataRow("out.csv")]
    public void AnyRecordingReadsBackWithItsRolesRatesAndValues(string name)
    {
        using var scratch = new Scratch();
        var random = new Random(3);
        for (int trial = 0; trial < 60; trial++)
        {
            Recording saved = AnyRecording(random, Rates[trial % Rates.Length]);
            RecordingWriter.Write(saved, scratch[name]);
            Signal[] read = [.. RecordingReader.Read(scratch[name]).Signals.Where(signal => signal.Role != SignalRole.Time)];

            Assert.HasCount(saved.Signals.Count, read);
            foreach ((Signal before, Signal after) in saved.Signals.Zip(read))
            {
                Assert.AreEqual((before.Label, before.Role, before.Unit), (after.Label, after.Role, after.Unit), $"trial {trial}");
                Assert.AreEqual(before.RateHz, after.RateHz, 2e-6 * before.RateHz, $"trial {trial}");
                Assert.HasCount(before.Samples.Length, after.Samples, $"trial {trial}");
                bool exact = name.EndsWith(".csv", StringComparison.Ordinal) || before.Unit == "counts";
                double worst = before.Samples.Zip(after.Samples).Max(pair => Math.Abs(pair.First - pair.Second));
                Assert.IsLessThanOrEqualTo(exact ? 0 : 5e-7 * before.Samples.Max(Math.Abs), worst, $"trial {trial}");
            }
        }
    }

    [TestMethod]
    public void BdfKeepsAnnotationsAndTheStartAndMneAgrees()
    {
        using var scratch = new Scratch();
        Recording saved = Samples.Training.First(3).With(SignalRole.Target, _ => null) with
        {
            Start = new StartTime(1_718_094_023.25, TimeBase.LocalDate),
            Annotations = [.. Enumerable.Range(0, 40).Select(index => new Annotation(index / 16.0, 0.25, $"=1+{index} é"))],
        };

        Assert.IsEmpty(RecordingWriter.Write(saved, scratch["a.bdf"]));
        Recording read = RecordingReader.Read(scratch["a.bdf"]);

        CollectionAssert.AreEqual(saved.Annotations.ToArray(), read.Annotations.ToArray());
        Assert.AreEqual(saved.Start, read.Start);
        Assert.EndsWith("|2.4375 0.25 =1+39 é", Mne.AgreesOn(scratch["a.bdf"]));
    }

    [TestMethod]
    public void LongLabelsStayDistinctAndAreReported()
    {
        using var scratch = new Scratch();
        string[] labels = ["/left/emg_stream/emg_ch1", "/right/emg_stream/emg_ch1", "BDF Annotations", "Bizeps ü"];
        Recording saved = new("", [.. labels.Select(label => new Signal(label, SignalRole.Emg, "µV", 1000, [1, 2, 3]))]);

        Assert.Contains("'/right/emg_stream/emg_ch1' is now 'emg_ch1 #2'", RecordingWriter.Write(saved, scratch["a.bdf"])[0]);
        Assert.AreEqual(
            "emg_ch1 uV, emg_ch1 #2 uV, F Annotations #2 uV, Bizeps _ uV",
            string.Join(", ", RecordingReader.Read(scratch["a.bdf"]).Signals.Select(signal => $"{signal.Label} {signal.Unit}")));
    }

    [TestMethod]
    public void TheCommandRefusesAnUnknownEndingAndItsOwnInput()
    {
        using var scratch = new Scratch();
        string emg = Samples.Training.First(1).SaveAs(scratch["emg.csv"]), force = Samples.Training.First(1).SaveAs(scratch["force.csv"]);

        Outcome.OfEmgforce("convert", emg, "-o", scratch["a.edf"]).FailedSaying(".bdf or .csv");
        Outcome.OfEmgforce("convert", $"{emg}+{force}", "-o", force).FailedSaying("also an input");
        Assert.Contains("1 s as BDF+", Outcome.OfEmgforce("convert", emg, "-o", scratch["a.BDF"]).Succeeded().Output);
        Assert.HasCount(3, Directory.GetFiles(scratch.Folder));
    }

    private static Recording AnyRecording(Random random, double[] ratesHz)
    {
        double seconds = 1 + (2 * random.NextDouble());
        return new("", [.. Enumerable.Range(0, random.Next(2, 6)).Select(index =>
        {
            bool whole = random.Next(3) == 0;
            double rateHz = ratesHz[index % ratesHz.Length], scale = whole ? 1000 : Math.Pow(10, random.Next(-9, 10));
            double offset = random.Next(-1, 2) * 30 * scale, swing = random.Next(8) == 0 ? 0 : scale;
            IEnumerable<double> values =
                Enumerable.Range(0, (int)(seconds * rateHz)).Select(_ => offset + (swing * (random.NextDouble() - 0.5)));
            return new Signal(
                $"s{index}", index == 0 ? SignalRole.Emg : (SignalRole)random.Next(4), whole ? "counts" : "mV", rateHz,
                [.. values.Select(value => (float)(whole ? Math.Round(value) : value))]);
        })]);
    }
}
