using EmgForce.Dsp;
using EmgForce.Training.Fitting;
using EmgForce.Training.Signals;

namespace EmgForce.Tests.Dsp;

[TestClass]
public class FeatureTests
{
    [TestMethod]
    public void LogAndRootKeepTheirStatedAccuracy()
    {
        var random = new Random(1);
        IEnumerable<long> large = Enumerable.Range(0, 20_000).Select(_ => (long)Math.Pow(2, 61 * random.NextDouble()));
        foreach (long value in Enumerable.Range(1, 5000).Select(n => (long)n).Concat(large).Append(1L << 61))
        {
            Assert.AreEqual(256 * Math.Log2(value), FixedMath.Log2(value), 7);
            Assert.IsInRange((0.992 * Math.Sqrt(value)) - 1, Math.Sqrt(value), FixedMath.Root(value));
        }

        Assert.AreEqual(0, FixedMath.Log2(0));
        Assert.AreEqual(0, FixedMath.Root(0));
    }

    [TestMethod]
    public void AWindowSumsExactlyItsHops() => CollectionAssert.AreEqual(
        new[] { 1, 3, 7, 14, 28, 24, 16, 0 },
        Track(new Feature(SumKind.Length, TimeScale.Window, 3, Transform.None), [1, 2, 4, 8, 16, 0, 0, 0]));

    [TestMethod]
    public void ALeakyAverageDecaysByItsTimeScale() => CollectionAssert.AreEqual(
        new[] { 1024, 768, 576, 432 },
        Track(new Feature(SumKind.Length, TimeScale.Leaky, 4, Transform.None), [1024, 0, 0, 0]));

    [TestMethod]
    public void TheEnvelopeIsAButterworthAtTwoHertzThatNeverGoesNegative()
    {
        var envelope = new Feature(SumKind.Length, TimeScale.LowPass, 1, Transform.None, FilterDesign.LowPass(2, 40));
        int[] swing = Track(envelope, [.. Enumerable.Range(0, 200).Select(n => (long)(1e6 * (2 + Math.Sin(2 * Math.PI * n / 20))))])[100..];
        Assert.AreEqual(2e6, swing.Average(), 100);
        Assert.AreEqual(1e6 / Math.Sqrt(2), swing.Max() - 2e6, 1e4);
        Assert.AreEqual(0, Track(envelope, [1_000_000, .. new long[30]]).Min());
    }

    [TestMethod]
    public void TheLargestSumsSaturateInsteadOfWrapping()
    {
        foreach (Transform transform in Enum.GetValues<Transform>())
        {
            foreach (TimeScale scale in new[] { TimeScale.Window, TimeScale.Leaky })
            {
                var scaling = new InputScaling([int.MinValue], [int.MaxValue], 2047);
                int[] inputs = Track(
                    new Feature(SumKind.Squares, scale, 255, transform), [.. Enumerable.Repeat(HopSums.SquaresLimit, 3000)], scaling);
                Assert.IsTrue(inputs.All(input => input == 2047));
            }
        }
    }

    private static int[] Track(Feature feature, long[] hopSums, InputScaling scaling = null)
    {
        var track = new FeatureTrack(feature, 1, scaling ?? Standardising.Identity(1), 0);
        var sums = new HopSums(1);
        int[] inputs = [0];
        return [.. hopSums.Select(sum =>
        {
            sums.Values[(int)feature.Sum] = sum;
            track.Update(sums, inputs);
            return inputs[0];
        })];
    }
}
