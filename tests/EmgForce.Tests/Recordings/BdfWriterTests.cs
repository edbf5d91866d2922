using System.Text;
using EmgForce.Recordings;
using EmgForce.Recordings.Formats.Edf;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class BdfWriterTests
{
    private const int RateHz = 250;

    private static readonly RecordingOrigin Origin = new("bräce no. 2", "Ads1299");
    private static readonly BdfSignal[] Signals =
    [
        new("EMG 1", SignalRole.Emg, "uV", 187_500),
        new("Acc X", SignalRole.Imu, "g", 40, 40_000),
        new("time", SignalRole.Target, "N", 100, 100_000),
    ];

    private static readonly Annotation[] Marks = [new(0.5, 0.25, Annotation.Gap), new(1.004, 0, "größer")];

    [TestMethod]
    public void ReadsBackWithCountsRolesOriginAndMarks()
    {
        Recording read = Reading.Of(Write(3, Marks));
        Assert.AreEqual(Origin, read.Origin);
        CollectionAssert.AreEqual(Marks, read.Annotations.ToArray());
        CollectionAssert.AreEqual(Signals.Select(s => s.Role).ToArray(), read.Signals.Select(s => s.Role).ToArray());
        read.Noted("0.25 s in all, first at 0.5 s");
        for (int sample = 0; sample < 3 * RateHz; sample++)
        {
            Assert.AreEqual(Codes(sample)[0], (int)Math.Round(read.Signals[0].Samples[sample] / (4.5e6 / 24 / (1 << 23))));
            Assert.AreEqual(Codes(sample)[1] / 1000.0, read.Signals[1].Samples[sample], 1e-6);
            Assert.AreEqual(Math.Min(100, Codes(sample)[2] / 1000.0), read.Signals[2].Samples[sample], 1e-5);
        }
    }

    [TestMethod]
    public void MneReadsTheSameValuesAndMarks()
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["a.bdf"], Write(3, Marks));
        Assert.AreEqual("0.5 0.25 BAD_gap|1.004 0.0 größer", Mne.AgreesOn(scratch["a.bdf"]));
    }

    [TestMethod]
    public void AFileCutAnywhereKeepsItsWholeSeconds()
    {
        byte[] whole = Write(3, Marks);
        int secondBytes = whole.Length - Write(2, Marks).Length;
        foreach (int cut in new[] { 1, 450, BdfWriter.AnnotationBytes + 1, secondBytes })
        {
            Assert.AreEqual(2, Reading.Of(whole[..^cut]).Signals[0].Seconds);
        }
    }

    [TestMethod]
    public void AnnotationsThatDoNotFitWaitForTheNextSecond()
    {
        Annotation[] many = [.. Enumerable.Range(0, 80).Select(index => new Annotation(index / 100.0, 0.01, $"mark {index}"))];
        CollectionAssert.AreEqual(many, Reading.Of(Write(3, many)).Annotations.ToArray());
    }

    [TestMethod]
    public void AnnotationsSurviveDamagedNeighbours()
    {
        byte[] bytes = Encoding.UTF8.GetBytes("+0\u0014\u0014\0x\u0014lost\u0014\0-1.5\u00152\u0014a\u0014b\u0014\0+3\u0014cut");
        CollectionAssert.AreEqual(
            new Annotation[] { new(0, 0, ""), new(-1.5, 2, "a"), new(-1.5, 2, "b") }, AnnotationList.Decode(bytes).ToArray());
    }

    [TestMethod]
    public void AnOlderFileGivesWayOnlyToACompleteOne()
    {
        using var scratch = new Scratch();
        string Grow(byte value, bool complete)
        {
            using var file = new GrowingFile(scratch["a.bdf"]);
            file.Stream.WriteByte(value);
            if (complete)
            {
                file.Complete();
            }

            return Path.GetFileName(file.Name);
        }

        Assert.AreEqual("a.bdf a.partial.bdf a.partial-2.bdf", $"{Grow(1, false)} {Grow(2, false)} {Grow(3, false)}");
        Assert.AreEqual(1, File.ReadAllBytes(scratch["a.bdf"]).Single());
        Assert.AreEqual("a.bdf", Grow(4, true));
        Assert.AreEqual(4, File.ReadAllBytes(scratch["a.bdf"]).Single());
        Assert.HasCount(3, Directory.GetFiles(scratch.Folder));
    }

    private static int[] Codes(int sample) => [sample * 5003 - 2_000_000, 1000 - sample * 3, sample * 200];

    private static byte[] Write(int seconds, Annotation[] marks)
    {
        var stream = new MemoryStream();
        var writer = new BdfWriter(Signals, RateHz, Origin, new DateTime(2026, 3, 2, 4, 5, 6));
        Array.ForEach(marks, writer.Annotate);
        for (int sample = 0; sample < seconds * RateHz; sample++)
        {
            writer.Add(Codes(sample));
            if (writer.HasSecond)
            {
                writer.WriteSecond(stream);
            }
        }

        return stream.ToArray();
    }
}
