using EmgForce.Dsp;

namespace EmgForce.Tests.Dsp;

[TestClass]
public sealed class ChannelMapTests
{
    private const int Lengths = (int)SumKind.Length;

    [TestMethod]
    [DataRow(6)]
    [DataRow(7)]
    [DataRow(16)]
    public void EveryTurnBlendsTheRightNeighboursAndMovesALossWithTheNearest(int channels)
    {
        var random = new Random(channels);
        ChannelMap map = Map(channels, log: 0);
        for (int steps = 1; steps < 4 * channels; steps++)
        {
            var sums = new HopSums(channels);
            Array.ConvertAll(sums.Values, _ => random.NextInt64(1L << 34)).CopyTo(sums.Values, 0);
            long[] before = [.. sums.Values];
            map.Turn(steps);
            long[] blended = [.. map.Apply(sums, mayBlend: true).Values], whole = map.Apply(sums, mayBlend: false).Values;
            Assert.AreSequenceEqual(before, sums.Values);
            for (int at = 0; at < HopSums.RawRow * channels; at++)
            {
                int channel = at % channels, nearest = (steps + 2) / 4;
                long At(int by) => before[at - channel + ((channel + by) % channels)];
                double between = At(steps / 4) + ((At((steps / 4) + 1) - At(steps / 4)) * (steps % 4) / 4.0);
                Assert.AreEqual(at / channels <= Lengths && channels < 12 ? between : At(nearest), blended[at], 1);
                Assert.AreEqual(At(nearest), whole[at]);
                int lost = 1 << ((channel + nearest) % channels);
                Assert.AreEqual(LossPlan.ImuBit | (1 << channel), map.ChannelsOf(LossPlan.ImuBit | lost));
            }
        }
    }

    [TestMethod]
    public void ASwapExchangesTwoChannelsAndTheirLosses()
    {
        ChannelMap map = Map(6, log: 100);
        var sums = new HopSums(6);
        ((long[])[10, 11, 12, 13, 14, 15]).CopyTo(sums.Values, 6 * Lengths);
        map.Turn(5);
        map.Swap(1, 4);
        Assert.AreSequenceEqual([10, 14, 12, 13, 11, 15], map.Apply(sums, mayBlend: true).Values[(6 * Lengths)..(6 * (Lengths + 1))]);
        Assert.AreEqual((0b010001, 0b010010), (map.ChannelsOf(0b000011), map.ChannelsOf(0b010010)));
    }

    [TestMethod]
    [DataRow(-9999, 0.5)]
    [DataRow(-128, 0.707)]
    [DataRow(128, 1.414)]
    [DataRow(9999, 2)]
    public void AGainScalesAmplitudesWithinTheirLimits(int log, double gain)
    {
        ChannelMap map = Map(6, log);
        map.Turn(1);
        var sums = new HopSums(6);
        Array.Fill(sums.Values, 100_000);
        long[] values = map.Apply(sums, mayBlend: true).Values;
        Assert.AreEqual(gain, values[6 * Lengths] / 1e5, 0.065 * gain);
        Assert.AreEqual(values[6 * Lengths] / 1e5, Math.Sqrt(values[0] / 1e5), 0.01);
        Assert.AreEqual(100_000, values[6 * (int)SumKind.Crossings]);

        Array.Fill(sums.Values, HopSums.SquaresLimit, 0, 6);
        Assert.IsInRange(HopSums.SquaresLimit / 4, HopSums.SquaresLimit, map.Apply(sums, mayBlend: true).Values[0]);
    }

    private static ChannelMap Map(int channels, int log)
    {
        var map = new ChannelMap(new SignalPlan(1000, 25, [], new int[channels], sumMask: 0b11111));
        for (int channel = 0; channel < channels; channel++)
        {
            map.SetGain(channel, log);
        }

        return map;
    }
}
