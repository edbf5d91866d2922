using EmgForce.Recordings;

namespace EmgForce.Tests.Recordings;

[TestClass]
public sealed class ResamplerTests
{
    public static IEnumerable<(double, double)> Rates =>
        from fromHz in new[] { 200, 256, 993, 1000, 1925.926, 2048, 10_000 }
        from toHz in new[] { 250.0, 500, 1000, 2000 }
        select (fromHz, toHz);

    [TestMethod]
    [DynamicData(nameof(Rates))]
    public void NoOutputDependsOnAnInputAfterItsStatedNewest(double fromHz, double toHz)
    {
        var resampler = new Resampler(fromHz, toHz);
        var random = new Random(3);
        float[] input = Tone(37, fromHz);
        float[] whole = resampler.Apply(input);
        for (int trial = 0; trial < 20; trial++)
        {
            int n = random.Next(whole.Length);
            int known = (int)Math.Round(resampler.NewestInputSeconds(n) * fromHz) + 1;
            float[] spoiled = [.. input];
            spoiled.AsSpan(known).Fill(float.NaN);

            Assert.IsInRange(-1e-9, 0.020, resampler.NewestInputSeconds(n) - n / toHz);
            CollectionAssert.AreEqual(whole[..(n + 1)], resampler.Apply(spoiled)[..(n + 1)]);
            Assert.IsGreaterThan(n, resampler.OutputCount(known));
            Assert.IsLessThanOrEqualTo(n, resampler.OutputCount(known - 1));
        }
    }

    [TestMethod]
    [DynamicData(nameof(Rates))]
    public void AnOffsetPassesExactlyFromTheFirstSample(double fromHz, double toHz)
    {
        float[] output = new Resampler(fromHz, toHz).Apply([.. Enumerable.Repeat(150_000.3f, (int)fromHz)]);

        Assert.AreEqual(150_000.3f, output.Distinct().Single());
    }

    [TestMethod]
    [DynamicData(nameof(Rates))]
    public void TonesKeepTheirSizeAndTimeUpToThreeTenthsOfTheSlowerRate(double fromHz, double toHz)
    {
        foreach (double share in new[] { 0.02, 0.1, 0.2, 0.3 })
        {
            double hz = share * Math.Min(fromHz, toHz);
            float[] output = new Resampler(fromHz, toHz).Apply(Tone(hz, fromHz));

            double error = output.Zip(Tone(hz, toHz), (a, b) => Math.Abs(a - b)).Skip((int)(0.02 * toHz)).Max();
            Assert.IsLessThan(0.015, error, $"{hz} Hz");
        }
    }

    [TestMethod]
    [DataRow(993, 250)]
    [DataRow(993, 500)]
    [DataRow(2048, 1000)]
    [DataRow(10_000, 250)]
    [DataRow(10_000, 2000)]
    public void TonesThatWouldFoldBackLose45Decibels(double fromHz, double toHz)
    {
        var resampler = new Resampler(fromHz, toHz);
        for (double hz = 0.62 * toHz; hz < fromHz / 2; hz *= 1.05)
        {
            float peak = resampler.Apply(Tone(hz, fromHz)).Skip((int)(0.02 * toHz)).Max(Math.Abs);
            Assert.IsLessThan(-45, 20 * Math.Log10(peak), $"{hz} Hz");
        }
    }

    [TestMethod]
    public void EqualRatesChangeNothingAndDoNotLookAhead()
    {
        var resampler = new Resampler(500, 500);

        CollectionAssert.AreEqual(Tone(200, 500), resampler.Apply(Tone(200, 500)));
        Assert.AreEqual(7 / 500.0, resampler.NewestInputSeconds(7));
        Assert.AreEqual(9, resampler.OutputCount(9));
    }

    [TestMethod]
    public void TooLittleInputGivesNoOutput() => Assert.IsEmpty(new Resampler(993, 1000).Apply([1, 2]));

    private static float[] Tone(double hz, double rateHz) =>
        [.. Enumerable.Range(0, (int)(rateHz / 2)).Select(n => (float)Math.Sin(2 * Math.PI * hz * n / rateHz))];
}
