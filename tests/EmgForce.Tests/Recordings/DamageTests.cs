using System.Text;
using EmgForce.Recordings;
using EmgForce.Tests.Recordings.Matlab;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class DamageTests
{
    private static readonly Dictionary<string, byte[]> SoundFiles = new()
    {
        ["edf"] = EdfBuilder.Build(false, 3, 3, ("EMG", 8), ("grip", 2)),
        ["bdf"] = EdfBuilder.Build(true, 3, 3, ("EMG", 8), ("grip", 2)),
        ["csv"] = Encoding.UTF8.GetBytes("time_s,EMG (uV),\"grip\",note\n0,1.5,2,a\n0.001,-2,3,\n0.002,1e3,4,b\n"),
        ["bare table"] = Encoding.UTF8.GetBytes("Left arm\n"
            + string.Concat(Enumerable.Range(0, 20).Select(n => $"{n} {2 * n}0 -1,{n}\n"))),
        ["streams"] = Encoding.Unicode.GetBytes("time;EMG;grip\r\n"
            + string.Concat(Enumerable.Range(10, 20).Select(n => $"2024-01-02T03:04:05.{n}Z;{(n % 3 > 0 ? "1,5;" : ";2")}\r\n"))),
        ["openbci"] = Encoding.UTF8.GetBytes(ExportBuilder.OpenBci()),
        ["old openbci"] = Encoding.UTF8.GetBytes(ExportBuilder.OldOpenBci),
        ["brainflow"] = Encoding.UTF8.GetBytes(ExportBuilder.BrainFlow(rateHz: 5, rows: 10)),
        ["discover"] = Encoding.UTF8.GetBytes(ExportBuilder.Discover),
        ["emgworks"] = Encoding.UTF8.GetBytes(ExportBuilder.EmgWorks),
        ["opensignals"] = Encoding.UTF8.GetBytes(ExportBuilder.OpenSignals()),
        ["mat"] = new MatBuilder().Workspace(),
        ["packed mat"] = new MatBuilder(bigEndian: true, packed: true).Workspace(),
        ["mat 7.3"] = HdfBuilder.Version73(),
        ["ninapro"] = new MatBuilder().Ninapro(),
        ["biopatrec"] = new MatBuilder().BioPatRec(["Open Hand", "Close Hand + Agree"]),
        ["opensignals hdf5"] = HdfBuilder.OpenSignals(0, 1, 2, 3),
    };

    public static IEnumerable<string> Formats => SoundFiles.Keys;

    [TestMethod]
    public void AModelIsNoRecording() => Reading.Refused(() => Reading.Of("EMGM\u0001\0\0\0"), "is a model");

    [TestMethod]
    [DynamicData(nameof(Formats))]
    public void DamageGivesFiniteSignalsOrAMessage(string format)
    {
        byte[] sound = SoundFiles[format];
        byte[] telling = "0019-.e ,;\t\"\r\n#()[]\0"u8.ToArray();
        var random = new Random(1);
        using var scratch = new Scratch();
        int refused = 0;
        int trials = Needs.FullChecks ? 10_000 : 600;
        for (int trial = 0; trial < trials; trial++)
        {
            byte[] bytes = sound[..(trial % 4 == 0 ? random.Next(1, sound.Length) : sound.Length)];
            for (int hits = random.Next(1, trial % 5 < 3 ? 4 : 2 + bytes.Length / 15); hits > 0; hits--)
            {
                byte value = trial % 3 == 0 ? (byte)random.Next(256) : telling[random.Next(telling.Length)];
                bytes[random.Next(bytes.Length)] = value;
            }

            string path = scratch[$"{trial}.dat"];
            File.WriteAllBytes(path, bytes);
            try
            {
                Assert.IsTrue(RecordingReader.Read(path).Signals.All(
                    signal => signal.Samples.All(float.IsFinite) && Limits.AllowsRate(signal.RateHz)));
            }
            catch (InputException problem)
            {
                Assert.Contains(path, problem.Message);
                refused++;
            }
        }

        Assert.IsInRange(1, trials - 1, refused);
    }
}
