using EmgForce.Dsp;

namespace EmgForce.DeviceTests;

[TestClass]
public sealed class SignalTests
{
    private const int EverySum = 0x1F, SampleBytes = 3;

    [TestMethod]
    public void AnImpulseGivesTheSumsWorkedOutOnPaper()
    {
        // Without poles the sections are (1, -2, 1) / 4 and (1, 0, 1) / 2, which give -100, 200, -200, 200, -100, 0.
        ChannelFilter filter = Filter(new(SectionKind.HighPass, 0, 0), new(SectionKind.Notch, 0, 0));
        long[] sums = Hop(filter, [-800, 0, 0, 0, 0, 0], 1);
        Assert.AreEqual(140_000L, sums[(int)SumKind.Squares]);
        Assert.AreEqual(800L, sums[(int)SumKind.Magnitude]);
        Assert.AreEqual(1600L, sums[(int)SumKind.Length]);
        Assert.AreEqual(4L * HopSums.CountScale, sums[(int)SumKind.Crossings]);
    }

    [TestMethod]
    public void TheMostNegativeOffsetSettlesToExactlyZero()
    {
        long[] sums = Settled([-8_388_608]);
        Assert.AreEqual(0L, sums[(int)SumKind.Magnitude]);
        Assert.AreEqual(-8_388_608L, sums[HopSums.RawRow]);
    }

    [TestMethod]
    public void MainsHumFallsBySixtyDecibels() =>
        AssertNear(0, Settled([0, 95_106, 58_779, -58_779, -95_106])[(int)SumKind.Magnitude] / 100, 60);

    [TestMethod]
    public void FullScaleAtHalfTheSamplingRatePassesWithUnitGain() =>
        AssertNear(8_388_607, Settled([8_388_607, -8_388_607])[(int)SumKind.Magnitude] / 40, 20);

    [TestMethod]
    public void LogarithmsCountOctaves()
    {
        for (int octave = 0; octave < 62; octave++)
        {
            Assert.AreEqual(256 * octave, FixedMath.Log2(1L << octave));
        }

        AssertNear(2551, FixedMath.Log2(1000), 1);
        AssertNear(10_205, FixedMath.Log2(1_000_000_000_000), 7);
    }

    [TestMethod]
    public void RootsOfSquaresAreExact()
    {
        Assert.AreEqual(0, FixedMath.Root(0));
        Assert.AreEqual(31, FixedMath.Root(961));
        Assert.AreEqual(1 << 30, FixedMath.Root(1L << 60));
    }

    private static void AssertNear(long expected, long actual, long within) =>
        Assert.IsTrue(actual >= expected - within && actual <= expected + within, "Got " + actual + " for " + expected);

    private static ChannelFilter Filter(FilterSection highPass, FilterSection notch)
    {
        var filter = new ChannelFilter(new SignalPlan(250, 6, [highPass, notch], [1], EverySum), 0);
        filter.Prime(new byte[SampleBytes], 0);
        return filter;
    }

    /// <summary>The sums over twenty periods, behind a 20 Hz Butterworth high-pass and a 50 Hz notch at 250 SPS.</summary>
    private static long[] Settled(int[] period)
    {
        ChannelFilter filter =
            Filter(new(SectionKind.HighPass, -5_483_151, 2_062_810), new(SectionKind.Notch, -2_462_611, 3_774_874));
        for (int hop = 0; hop < 25; hop++)
        {
            Hop(filter, period, 20);
        }

        return Hop(filter, period, 20);
    }

    private static long[] Hop(ChannelFilter filter, int[] period, int repeats)
    {
        byte[] frames = new byte[SampleBytes * period.Length * repeats];
        for (int at = 0; at < frames.Length; at++)
        {
            frames[at] = (byte)(period[at / SampleBytes % period.Length] >> (16 - (8 * (at % SampleBytes))));
        }

        var sums = new HopSums(1);
        filter.Run(frames, 0, frames.Length, SampleBytes);
        filter.EndHop(sums.Values);
        return sums.Values;
    }
}
