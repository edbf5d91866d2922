using System.Diagnostics;
using EmgForce.Client;
using EmgForce.Client.Recorder;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Imu;
using EmgForce.Recordings;
using EmgForce.Tests.Recordings;

namespace EmgForce.Tests.Bench;

[TestClass]
public sealed class TakeTests
{
    private const int RateHz = 250, BlockSamples = 10;

    private static readonly BoardInfo Board = new(
        "board", default, true, 0, 1, RateHz, 50,
        new FrontEndInfo(FrontEndState.Running, ChipKind.Ads1299, Ads1299Driver.Ads1299PicovoltsPerCount, null, null),
        new ImuInfo(ImuKind.None, ImuState.Missing, -1), null, null, null, false, null, 0, null, 0, null);

    [TestMethod]
    public void WhateverIsLostEverySampleKeepsItsTimeAndEveryGapIsMarked()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var file = new MemoryStream();
            var take = new Take(Board, 1, RateHz, 0, new RecordingPlan(4, new CuePlan(["grasp"])), () => file);
            HashSet<int> real = [];
            for (int first = 0; !take.IsComplete; first += BlockSamples)
            {
                int missing = first == 0 ? 0 : BlockSamples * random.Next(seed / 5 + 1);
                first += missing;
                int[] counts = [.. Enumerable.Range(first, BlockSamples)];
                bool[] bridged = [.. counts.Select(_ => random.Next(200) < seed)];
                real.UnionWith(counts.Where((_, index) => !bridged[index]));
                take.Add(new SampleBlock(first, missing, false, RateHz, [counts], new int[BlockSamples], bridged), 0);
            }

            Recording read = Reading.Of(file.ToArray());
            Assert.AreEqual(Enumerable.Range(0, 4 * RateHz).Count(sample => !real.Contains(sample)), take.LostSamples);
            foreach ((int sample, float microvolts) in read.Signals[0].Samples.Index())
            {
                double timeS = (sample + 0.5) / RateHz;
                Assert.IsTrue(real.Contains(sample)
                    ? Math.Round(microvolts / 0.022351742) == sample
                    : read.Annotations.Any(a => a.Text == Annotation.Gap && timeS > a.OnsetS && timeS < a.OnsetS + a.DurationS));
            }

            Assert.AreEqual(0.9f, read.Signals[1].Samples[3 * RateHz]);
        }
    }

    [TestMethod]
    public void ALeadOffIsMarkedToTheSample()
    {
        var file = new MemoryStream();
        int[] leadOff = [.. Enumerable.Range(0, RateHz).Select(sample => sample is >= 50 and < 75 ? 0b101 : 0)];
        new Take(Board, 3, RateHz, 0, new RecordingPlan(1), () => file)
            .Add(new SampleBlock(0, 0, false, RateHz, [leadOff, leadOff, leadOff], leadOff, new bool[RateHz]),
                Stopwatch.GetTimestamp());
        Assert.AreEqual(new Annotation(0.2, 0.1, "BAD_lead-off 1, 3"), Reading.Of(file.ToArray()).Annotations.Single());
    }

    [TestMethod]
    [DataRow("12.5", new[] { 12.5 })]
    [DataRow("  -1e2 N", new[] { -100.0 })]
    [DataRow("1,2;3\t+.5", new[] { 1, 2, 3, 0.5 })]
    [DataRow("load 1: 4.25kg ch2=7", new[] { 4.25, 7 })]
    public void AGaugeLineGivesItsNumbers(string line, double[] values) => CollectionAssert.AreEqual(values, ForceGauge.Parse(line));

    [TestMethod]
    [DataRow("HX711 ready")]
    [DataRow("1.2.3")]
    [DataRow("12,5")]
    [DataRow("1e999")]
    public void OtherLinesAreNoForce(string line) => Assert.AreNotEqual(1, ForceGauge.Parse(line).Length);
}
