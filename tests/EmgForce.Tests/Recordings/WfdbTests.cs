using System.Text;
using EmgForce.Recordings;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class WfdbTests
{
    private const string Header =
        "# a comment\nr 2 100 3 10:00:01 02/03/2020\nr.dat 16x2+2 10(5)/uV 16 0 0 0 0 EMG left\nr.dat 16+2 2/N 16 4\n";

    private static readonly byte[] Frames = Words(99, 15, 25, 6, 35, 45, 8, 55, 65, 10);

    // The samples 1, -2 and 100, packed as the specification lays them out.
    [TestMethod]
    [DataRow(8, "01 FD 66")]
    [DataRow(16, "0100 FEFF 6400")]
    [DataRow(24, "010000 FEFFFF 640000")]
    [DataRow(32, "01000000 FEFFFFFF 64000000")]
    [DataRow(61, "0001 FFFE 0064")]
    [DataRow(80, "81 7E E4")]
    [DataRow(160, "0180 FE7F 6480")]
    [DataRow(212, "01F0FE 6400")]
    [DataRow(310, "0220 FC1F")]
    [DataRow(311, "01F84F06")]
    public void EverySignalFormatIsDecoded(int format, string hex)
    {
        Recording recording = Read($"r 1 500\nr.dat {format} 1/mV 0 0 0 99 0 EMG", Convert.FromHexString(hex.Replace(" ", "")));
        Assert.AreEqual("EMG|Emg|mV|500|1 -2 100", recording.Describe());
    }

    [TestMethod]
    [DataRow("r.hea")]
    [DataRow("r.dat")]
    public void FramesOffsetsGainsAndBaselinesAreApplied(string opened)
    {
        Recording recording = Read(Header, Frames, opened);
        Assert.AreEqual("EMG left|Emg|uV|200|1 2 3 4 5 6\nsignal 2|Target|N|100|1 2 3", recording.Describe());
        double seconds = (new DateTime(2020, 3, 2, 10, 0, 1) - DateTime.UnixEpoch).TotalSeconds;
        Assert.AreEqual(new StartTime(seconds, TimeBase.LocalDate), recording.Start);
    }

    [TestMethod]
    public void ALongPackedFileIsReadAcrossBlocks()
    {
        byte[] bytes = new byte[3 * 50_001];
        new Random(1).NextBytes(bytes);
        Recording recording = Read("r 3 100\n" + string.Concat(Enumerable.Repeat("r.dat 212 1/mV\n", 3)), bytes);
        Assert.AreEqual(((sbyte)bytes[^2] >> 4 << 8) + bytes[^1], recording.Signals[2].Samples[33_333]);
    }

    [TestMethod]
    public void SkewAndInvalidSamplesAreHeldAndMarked()
    {
        using var scratch = new Scratch();
        File.WriteAllText(
            scratch["r.hea"], "r 2 10 3\r\nr.dat 16 1/mV 16 0 0 0 0 EMG\r\nf.dat 16:1 1/N 16 0 0 0 0 grip\r\n", Encoding.Unicode);
        File.WriteAllBytes(scratch["r.dat"], Words(4, short.MinValue, 6));
        File.WriteAllBytes(scratch["f.dat"], Words(7, 8, 9));
        Recording recording = RecordingReader.Read(scratch["r.hea"]);
        Assert.AreEqual("EMG|Emg|mV|10|4 4 6\ngrip|Target|N|10|8 9 9", recording.Describe());
        CollectionAssert.AreEqual(
            (Annotation[])[new(0.1, 0.1, Annotation.Gap), new(0.2, 0.1, Annotation.Gap)], recording.Annotations.ToArray());
    }

    [TestMethod]
    [DataRow("r 1 10 2\nr.dat 16 1/mV 16 0 0 -3 0 EMG", "")]
    [DataRow("r 1 10 2\nr.dat 16 1/mV 16 0 0 65533 0 EMG", "")]
    [DataRow("r 1 10 2\nr.dat 16 1/mV 16 0 0 5 0 EMG", "The header's checksum does not match")]
    [DataRow("r 1 10 999999999999\nr.dat 16 1/mV 16 0 0 5 0 EMG", "r.dat is cut off")]
    [DataRow("r 1\nr.dat 16 1/mV 16 0 0 0 0 EMG", "The header states no rate")]
    [DataRow("r 1 10\nr.dat 16 0 16 0 0 0 0 EMG", "Not calibrated")]
    public void WhatIsAssumedOrDoubtfulIsNoted(string header, string note) =>
        Assert.AreEqual(note, string.Concat(Read(header, Words(1, -4)).Notes.Select(text => text[..Math.Max(1, note.Length)])));

    [TestMethod]
    [DataRow("r 1 10\n../r.dat 16", "only files beside the header")]
    [DataRow("r 1 10\nC:\\r.dat 16", "only files beside the header")]
    [DataRow("r 1 10\nother.dat 16", "its samples are in other.dat")]
    [DataRow("r 1 10\nr.dat 516", "FLAC")]
    [DataRow("r/2 1 10 20\nr_1 10\nr_2 10", "several segments")]
    [DataRow("r 2 10\nr.dat 16", "announces 2 signals")]
    [DataRow("r 2 10\nr.dat 16\nr.dat 80", "more than one signal format")]
    [DataRow("r 99999 10\nr.dat 16", "limit")]
    [DataRow("r 1 10\nr.dat 16+999999999999", "cut off")]
    [DataRow("r 1 0\nr.dat 16", "--rate")]
    public void WhatCannotBeReadIsRefused(string header, string words) =>
        Assert.Contains(words, Assert.ThrowsExactly<InputException>(() => Read(header, Frames)).Message);

    [TestMethod]
    public void ASignalFileAloneAsksForItsHeader() => Reading.Refused(() => Reading.Of(Words(-300, 0, 7, 0)), ".hea");

    [TestMethod]
    public void ADamagedHeaderGivesFiniteSignalsOrAMessage()
    {
        const string Telling = "0189-+.ex:/() \n#~";
        var random = new Random(1);
        int trials = Needs.FullChecks ? 10_000 : 400;
        int refused = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            var header = new StringBuilder(Header);
            for (int hits = random.Next(1, 4); hits > 0; hits--)
            {
                int at = random.Next(header.Length);
                header.Remove(at, random.Next(2)).Insert(at, $"{Telling[random.Next(Telling.Length)]}", trial % 5 == 0 ? 9 : 1);
            }

            try
            {
                Assert.IsTrue(Read(header.ToString(), Frames[..random.Next(8, Frames.Length + 1)]).Signals.All(
                    signal => signal.Samples.All(float.IsFinite) && Limits.AllowsRate(signal.RateHz)));
            }
            catch (InputException problem)
            {
                Assert.Contains("r.hea", problem.Message);
                refused++;
            }
        }

        Assert.IsInRange(1, trials - 1, refused);
    }

    private static byte[] Words(params short[] codes) => [.. codes.SelectMany(code => (byte[])[(byte)code, (byte)(code >> 8)])];

    private static Recording Read(string header, byte[] samples, string opened = "r.hea")
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["r.hea"], header);
        File.WriteAllBytes(scratch["r.dat"], samples);
        return RecordingReader.Read(scratch[opened]);
    }
}
