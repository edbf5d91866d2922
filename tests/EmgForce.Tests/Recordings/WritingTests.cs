using EmgForce.Recordings;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class WritingTests
{
    [TestMethod]
    public void TheOldFileSurvivesAFailureAndNothingIsLeftBehind()
    {
        using var scratch = new Scratch();
        string path = scratch["out"];
        AtomicFile.Write(path, stream => stream.Write("older"u8));
        AtomicFile.Write(path, stream => stream.Write("old"u8));

        AtomicFile.CheckWritable(path);
        AtomicFile.CheckWritable(scratch["other"]);
        Assert.ThrowsExactly<InputException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write("new"u8);
            throw new IOException("The disk is full.");
        }));
        Assert.ThrowsExactly<FormatException>(() => AtomicFile.Write(path, _ => throw new FormatException()));

        Assert.AreEqual("old", File.ReadAllText(path));
        Assert.HasCount(1, Directory.GetFileSystemEntries(scratch.Folder));
    }

    [TestMethod]
    [DataRow("missing/out", "does not exist")]
    [DataRow("", "is a folder")]
    [DataRow("locked", "read-only")]
    public void AnUnwritablePathFailsEarly(string name, string words)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["locked"], "");
        File.SetAttributes(scratch["locked"], FileAttributes.ReadOnly);

        var problem = Assert.ThrowsExactly<InputException>(() => AtomicFile.CheckWritable(scratch[name]));
        Assert.Contains(words, problem.Message);
        File.SetAttributes(scratch["locked"], FileAttributes.Normal);
    }

    [TestMethod]
    [DataRow("grip", "grip")]
    [DataRow("=1+1", "'=1+1")]
    [DataRow(" @a", "' @a")]
    [DataRow("-a,\"b\"", "\"'-a,\"\"b\"\"\"")]
    public void CellsStayText(string text, string cell) => Assert.AreEqual(cell, CsvText.Cell(text));

    [TestMethod]
    [DataRow("V", 1.0)]
    [DataRow("mV", 1e-3)]
    [DataRow("uV", 1e-6)]
    [DataRow("\u00B5V", 1e-6)]
    [DataRow("\u03BCV", 1e-6)]
    [DataRow("nV", 1e-9)]
    [DataRow("N", null)]
    public void KnowsVoltages(string unit, double? volts) => Assert.AreEqual(volts, Units.VoltsPer(unit));

    [TestMethod]
    [DataRow("EMG 1", "grip", "N", 1000)]
    [DataRow("biceps", "acc x", "", 993)]
    [DataRow("=1+1", "a,\"b\";c", "furlong", 1925.926)]
    [DataRow("EMG (left)", "grip (N)", "", 250)]
    [DataRow("1", "2", "", 250)]
    public void ASavedRecordingReadsBackTheSame(string emg, string target, string unit, double rateHz)
    {
        using var scratch = new Scratch();
        var random = new Random(2);
        float[] Noise() => [.. Enumerable.Range(0, 500).Select(_ => (random.NextSingle() - 0.5f) * 1e-4f)];
        Recording saved = new(
            "saved",
            [new(emg, SignalRole.Emg, "uV", rateHz, Noise()), new(target, SignalRole.Target, unit, rateHz, Noise())]);

        RecordingWriter.Write(saved, scratch["out.csv"]);
        Recording read = RecordingReader.Read(scratch["out.csv"]);

        Assert.AreEqual(saved.Describe(), (read with { Signals = [.. read.Signals.Skip(1)] }).Describe());
        Assert.IsEmpty(read.Notes);
    }
}
