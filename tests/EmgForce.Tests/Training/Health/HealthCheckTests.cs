using System.Xml.Linq;
using EmgForce.Recordings;
using EmgForce.Tests.Support;
using EmgForce.Training.Health;
using EmgForce.Training.Plotting;

namespace EmgForce.Tests.Training.Health;

[TestClass]
public sealed class HealthCheckTests
{
    private static Recording Sound => Samples.Training;

    [TestMethod]
    public void ASoundRecordingHasNoFinding() => Assert.AreEqual("", Found(Sound));

    [TestMethod]
    public void CoarseCountsOnOneChannelAreNeitherRepeatsNorAnEnvelope()
    {
        var random = new Random(1);
        float[] counts =
            [.. Enumerable.Range(0, 20_000).Select(n => MathF.Round(512 + ((random.NextSingle() - 0.5f) * (n % 4000 < 900 ? 300 : 3))))];
        Assert.AreEqual("", Found(new Recording("", [new("EMG", SignalRole.Emg, "counts", 1000, counts)])));
    }

    [TestMethod]
    public void EachFaultOfAChannelIsNamedAlone()
    {
        Signal first = Sound.Signals[0], second = Sound.Signals[1];
        float mean = second.Samples.Average(), reach = (second.Samples.Max() - mean) / 8;
        Recording With(Signal changed) => Sound.With(SignalRole.Emg, signal => signal == second ? changed : signal);

        Assert.AreEqual($"Dead {second.Label}", Found(With(second.Map((_, _) => 7))));
        Assert.AreEqual($"Clipping {second.Label}", Found(With(second.Map((value, _) => Math.Min(value, mean + (3 * reach))))));
        Assert.AreEqual($"Duplicate {second.Label}", Found(With(second with { Samples = first.Samples })));
        Assert.AreEqual($"Duplicate {second.Label}", Found(With(second.Map((_, n) => 5 - (2 * first.Samples[n])))));
        Recording humming = With(second.Map((value, n) => value + (reach * MathF.Sin(n % 1000 * 0.12f * MathF.PI))));
        Assert.AreEqual($"MainsHum {second.Label}", Found(humming));
        Assert.Contains("60 Hz", HealthCheck.Of(humming)[0].Message);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(200)]
    public void RectifiedOrSmoothedEmgIsAnEnvelope(int smoothedOver)
    {
        Recording envelopes = Sound.With(SignalRole.Emg, signal =>
        {
            float level = 0;
            return signal.Map((value, n) => level += (Math.Abs(value - signal.Samples[Math.Max(0, n - 1)]) - level) / smoothedOver);
        });
        Assert.AreEqual("Envelope ", string.Join(", ", HealthCheck.Misleading(envelopes).Select(Name)));
    }

    [TestMethod]
    public void RepeatedRowsAreCountedButAMarkedGapIsAGap()
    {
        Recording repeated = Sound.With(SignalRole.Emg, signal => signal.Map((value, n) => n % 50 == 1 ? signal.Samples[n - 1] : value));
        Assert.AreEqual("RepeatedRows ", Found(repeated));
        Assert.Contains("2 %", HealthCheck.Of(repeated)[0].Message);

        Annotation[] gaps = [.. Enumerable.Range(0, Sound.Signals[0].Samples.Length / 50)
            .Select(gap => new Annotation((gap * 0.05) + 0.001, 0.001, Annotation.Gap))];
        Assert.AreEqual("Gap ", Found(repeated with { Annotations = gaps }));
    }

    [TestMethod]
    public void ASpikeIsFoundAndAStepIsNot()
    {
        Signal target = Sound.WithRole(SignalRole.Target)[0];
        Recording With(Func<float, int, float> change) => Sound.With(SignalRole.Target, each => each == target ? each.Map(change) : each);

        Assert.AreEqual("", Found(With((_, n) => n / 100 % 2)));
        Recording spiky = With((value, n) => n is 100 or 101 or 700 ? 9 : value);
        Assert.AreEqual($"TargetSpikes {target.Label}", Found(spiky));
        Assert.Contains($"3 spikes, the first at {100 / target.RateHz:0.###} s", HealthCheck.Of(spiky)[0].Message);
    }

    [TestMethod]
    public void OddRecordingsAreCheckedAndDrawn()
    {
        var random = new Random(1);
        float[] levels = [0, 1, -1e-30f, 3e38f, -3e38f];
        for (int trial = 0; trial < 150; trial++)
        {
            Recording odd = new("<a>.csv", [.. Enumerable.Range(0, random.Next(1, 5)).Select(index => new Signal(
                $"<b>{index}", (SignalRole)random.Next(4), "", Math.Pow(10, random.Next(-2, 6)),
                random.GetItems(levels.AsSpan(0, random.Next(1, 6)), random.Next(1, 90))))]);
            Assert.Contains("<b>0 (", XElement.Parse(RecordingPlot.Svg(odd.With(SignalRole.Other, AsEmg), HealthCheck.Of(odd))).Value);
        }

        static Signal AsEmg(Signal signal) => signal with { Role = SignalRole.Emg };
    }

    private static string Found(Recording recording) => string.Join(", ", HealthCheck.Of(recording).Select(Name));

    private static string Name(Finding finding) => $"{finding.Kind} {finding.Signal}";
}
