using System.Text;
using EmgForce.Recordings;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class EdfTests
{
    [TestMethod]
    [DataRow(false, "EDF Annotations")]
    [DataRow(true, "BDF Annotations")]
    public void ReadsMixedRatesAroundAnnotations(bool bdf, string annotations)
    {
        Recording recording = Reading.Of(EdfBuilder.Build(bdf, 3, 3, ("EMG 1", 100), (annotations, 7), ("grip", 5)));

        Assert.AreEqual(
            "EMG 1 Emg \u00B5V 200 300, grip Target \u00B5V 10 15",
            string.Join(", ", recording.Signals.Select(s =>
                $"{s.Label} {s.Role} {s.Unit} {s.RateHz} {s.Samples.Length}")));
        Assert.IsEmpty(recording.Notes);
        foreach ((Signal signal, int place) in recording.Signals.Zip([0, 2]))
        {
            foreach ((int sample, float value) in signal.Samples.Index())
            {
                Assert.AreEqual(EdfBuilder.Code(place, sample, bdf) / 10.0 + 50, value, 0.01);
            }
        }
    }

    [TestMethod]
    [DataRow(2.25, "for 1 s in all, first at 1 s")]
    [DataRow(9e9 + 0.25, "too long to fill")]
    public void ADiscontinuousFileKeepsItsRecordsAtTheirTimes(double thirdOnsetS, string note)
    {
        const int HeaderBytes = 4 * 256, SignalBytes = 2 * 105, RecordBytes = SignalBytes + 60;
        byte[] bytes = EdfBuilder.Build(false, 3, 3, ("EMG", 100), ("grip", 5), ("EDF Annotations", 30));
        float[] joined = Reading.Of(bytes).Signals[0].Samples;
        "EDF+D"u8.CopyTo(bytes.AsSpan(192));
        foreach ((int record, double onsetS) in new[] { 0.25, 0.75, thirdOnsetS }.Index())
        {
            string entries = $"+{onsetS}\u0014\u0014\0+{onsetS + 0.25}\u0014mark\u0014".PadRight(60, '\0');
            Encoding.ASCII.GetBytes(entries).CopyTo(bytes, HeaderBytes + (record * RecordBytes) + SignalBytes);
        }

        Recording recording = Reading.Of(bytes);

        CollectionAssert.AreEqual(
            (float[])[.. joined[..200], .. Enumerable.Repeat(joined[199], 200), .. joined[200..]], recording.Signals[0].Samples);
        Assert.HasCount(25, recording.Signals[1].Samples);
        Assert.AreEqual("0.25 0.75 2.25", string.Join(' ', recording.Annotations.SkipLast(1).Select(mark => mark.OnsetS)));
        Assert.AreEqual(new Annotation(1, 1, Annotation.Gap), recording.Annotations[^1]);
        recording.Noted(note);
    }

    [TestMethod]
    [DataRow(-1, 30, "gives no length")]
    [DataRow(99_999_999, 30, "cut off")]
    [DataRow(2, 20, "goes on past")]
    public void ReadsWholeRecordsAndSaysWhenTheCountDisagrees(int stated, int samples, string note)
    {
        Recording recording = Reading.Of(EdfBuilder.Build(false, 4, stated, ("EMG", 10))[..^1]);

        Assert.HasCount(samples, recording.Signals[0].Samples);
        recording.Noted(note);
    }

    [TestMethod]
    [DataRow(100, "inside its header")]
    [DataRow(400, "inside its header")]
    [DataRow(520, "first whole data record")]
    public void RefusesAFileWithNoWholeRecord(int length, string words) =>
        Reading.Refused(() => Reading.Of(EdfBuilder.Build(false, 1, 1, ("EMG", 10))[..length]), words);

    [TestMethod]
    [DataRow(184, "768 ", "header size")]
    [DataRow(244, "0  ", "record duration")]
    [DataRow(252, "9999", "limit is 1024")]
    [DataRow(360, "NaN  ", "physical minimum of 'EMG'")]
    [DataRow(376, "30000 ", "scale of 'EMG'")]
    [DataRow(472, "-1", "samples per record")]
    public void NamesTheDamagedField(int offset, string text, string words)
    {
        byte[] bytes = EdfBuilder.Build(false, 1, 1, ("EMG", 10));
        Encoding.ASCII.GetBytes(text).CopyTo(bytes, offset);

        Reading.Refused(() => Reading.Of(bytes), words);
    }
}
