using System.Text;
using EmgForce.Recordings;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class DamageTests
{
    [TestMethod]
    public void AModelIsNoRecording() => Reading.Refused(() => Reading.Of("EMGM\u0001\0\0\0"), "is a model");

    [TestMethod]
    [DataRow("edf")]
    [DataRow("bdf")]
    [DataRow("csv")]
    public void DamageGivesFiniteSignalsOrAMessage(string format)
    {
        byte[] sound = format == "csv"
            ? Encoding.UTF8.GetBytes("time_s,EMG (uV),\"grip\",note\n0,1.5,2,a\n0.001,-2,3,\n0.002,1e3,4,b\n")
            : EdfBuilder.Build(format == "bdf", 3, 3, ("EMG", 8), ("grip", 2));
        byte[] telling = "0019-.e ,;\t\"\r\n#()[]\0"u8.ToArray();
        var random = new Random(1);
        using var scratch = new Scratch();
        int refused = 0;
        int trials = Needs.FullChecks ? 10_000 : 600;
        for (int trial = 0; trial < trials; trial++)
        {
            byte[] bytes = sound[..(trial % 4 == 0 ? random.Next(1, sound.Length) : sound.Length)];
            for (int hits = random.Next(1, 2 + bytes.Length / 15); hits > 0; hits--)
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
