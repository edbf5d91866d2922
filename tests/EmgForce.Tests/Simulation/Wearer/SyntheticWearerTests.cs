using System.Numerics;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

namespace EmgForce.Tests.Simulation.Wearer;

[TestClass]
public sealed class SyntheticWearerTests
{
    private static readonly WearerSettings Clean = new() { HumMicrovolts = 0, OffsetMillivolts = 0 };

    [TestMethod]
    [DataRow(250, 50, 90)]
    [DataRow(500, 70, 130)]
    [DataRow(1000, 80, 150)]
    [DataRow(2000, 80, 160)]
    public void PowerLiesInTheSurfaceEmgBand(int rateHz, int leastMedianHz, int mostMedianHz)
    {
        double[] power = PowerByHz(Microvolts(new(0.6, 0, 0), rateHz: rateHz)[0], rateHz);
        double total = power.Sum();

        int medianHz = Enumerable.Range(0, rateHz).First(hz => power[..hz].Sum() > total / 2);
        Assert.IsInRange(leastMedianHz, mostMedianHz, medianHz);
        Assert.IsGreaterThan(0.95, power.Take(15..450).Sum() / total);
    }

    [TestMethod]
    [DataRow(250)]
    [DataRow(500)]
    [DataRow(1000)]
    [DataRow(2000)]
    public void AmplitudeGrowsWithEffortInEveryDirection(int rateHz)
    {
        Assert.IsInRange(0.5, 6, Levels(default, rateHz).Max());
        foreach (Intent direction in Directions())
        {
            double[] levels =
                [.. new[] { 0.15, 0.4, 1 }.Select(effort => Levels(direction.Times(effort), rateHz).Max())];
            Assert.IsGreaterThan(1.4 * levels[0], levels[1]);
            Assert.IsGreaterThan(1.4 * levels[1], levels[2]);
            Assert.IsInRange(rateHz < 500 ? 50 : 100, 1000, levels[2]);
        }
    }

    [TestMethod]
    public void EachDirectionHasItsOwnPatternYetNeighboursShareSignal()
    {
        double[][] patterns = [.. Directions().Select(direction => Levels(direction.Times(0.6)))];
        for (int i = 0; i < patterns.Length; i++)
        {
            Assert.IsInRange(2, 20, patterns[i].Max() / patterns[i].Min());
            Assert.IsTrue(patterns[..i].All(other => Correlation.Pearson(other, patterns[i]) < 0.9));
        }

        double[][] emg = Microvolts(new(0.6, 0, 0));
        Assert.IsInRange(0.2, 0.9, Correlation.Pearson(emg[0], emg[1]));
        Assert.IsLessThan(Correlation.Pearson(emg[0], emg[1]), Correlation.Pearson(emg[0], emg[4]));
    }

    [TestMethod]
    [DataRow(50)]
    [DataRow(60)]
    public void HumHasItsFundamentalAndThirdHarmonic(int mainsHz)
    {
        double[] power = PowerByHz(Microvolts(default, new() { MainsHz = mainsHz, OffsetMillivolts = 0 })[0], 1000);

        int[] strongest = [.. Enumerable.Range(0, power.Length).OrderByDescending(hz => power[hz]).Take(2)];
        CollectionAssert.AreEqual(new[] { mainsHz, 3 * mainsHz }, strongest);
    }

    [TestMethod]
    public void OffsetsAreTensOfMillivoltsAndDriftSlowly()
    {
        double[][] emg = Microvolts(default, new WearerSettings());

        Assert.IsTrue(emg.All(channel => Math.Abs(channel.Mean()) is > 9000 and < 55_000));
        Assert.IsInRange(10, 2000, emg.Max(channel => Math.Abs(channel[..1000].Mean() - channel[^1000..].Mean())));
    }

    [TestMethod]
    public void TheSeedSetsTheNoiseAndTheSettingsSetTheArm()
    {
        Intent intent = new(0.5, 0, 0.3);
        double[][] first = Microvolts(intent), second = Microvolts(intent, seed: 2);

        CollectionAssert.AreEqual(first[3], Microvolts(intent)[3]);
        Assert.IsLessThan(0.1, Math.Abs(Correlation.Pearson(first[0], second[0])));
        Assert.IsGreaterThan(0.95, Correlation.Pearson(first.Select(Rms), second.Select(Rms)));
        CollectionAssert.AreNotEqual(first[3], Microvolts(intent, Clean with { AnatomySeed = 2 })[3]);
    }

    [TestMethod]
    public void FollowsIntentAfterAShortDelay()
    {
        SyntheticWearer wearer = new(1, 1000, Clean) { Intent = new(1, 0, 0) };
        double[] onset = Take(wearer, 500)[0];
        wearer.Intent = default;
        double[] release = Take(wearer, 500)[0];

        Assert.IsLessThan(10, Rms(onset[..12]));
        Assert.IsGreaterThan(100, Rms(onset[50..120]));
        Assert.IsLessThan(10, Rms(release[300..]));
    }

    [TestMethod]
    [DataRow(1, 250)]
    [DataRow(16, 2000)]
    public void AllocatesNothingWhileRunning(int channels, int rateHz) => Assert.AreEqual(0, Allocation.BytesOf(() =>
    {
        SyntheticWearer wearer = new(1, rateHz, new() { Channels = channels });
        CueScript script = CueScript.Combinations(1);
        double[] volts = new double[channels];
        void RunTenSeconds(int fromS)
        {
            for (int frame = 0; frame < 10 * rateHz; frame++)
            {
                wearer.Intent = script.At(fromS + (double)frame / rateHz);
                wearer.Next(volts);
            }
        }

        RunTenSeconds(0);
        return () => RunTenSeconds(10);
    }));

    [TestMethod]
    public void HoldsEffortToItsRangeAndRefusesWhatItCannotSimulate()
    {
        SyntheticWearer wearer = new(1, 250) { Intent = new(5, -5, 0.5) };

        Assert.AreEqual(new Intent(1, -1, 0.5), wearer.Intent);
        Assert.ThrowsExactly<ArgumentOutOfRangeException>(() => wearer.Intent = new(double.NaN, 0, 0));
        Assert.ThrowsExactly<ArgumentOutOfRangeException>(() => wearer.Next(new double[7]));
        Assert.ThrowsExactly<ArgumentOutOfRangeException>(() => new SyntheticWearer(1, 100));
        Assert.ThrowsExactly<ArgumentOutOfRangeException>(() => new SyntheticWearer(1, 250, new() { Channels = 17 }));
    }

    private static IEnumerable<Intent> Directions() =>
        Enumerable.Range(0, 3).SelectMany(dof => new[] { Intent.Along(dof, 1), Intent.Along(dof, -1) });

    private static double Rms(double[] samples) => samples.RootMeanSquare();

    private static double[] Levels(Intent intent, int rateHz = 1000) =>
        [.. Microvolts(intent, rateHz: rateHz).Select(Rms)];

    private static double[][] Microvolts(
        Intent intent, WearerSettings settings = null, int rateHz = 1000, int seed = 1) =>
        Take(new SyntheticWearer(seed, rateHz, settings ?? Clean) { Intent = intent }, 8 * rateHz);

    private static double[][] Take(SyntheticWearer wearer, int frames)
    {
        double[][] microvolts = [.. Enumerable.Range(0, wearer.Channels).Select(_ => new double[frames])];
        double[] volts = new double[wearer.Channels];
        for (int frame = 0; frame < frames; frame++)
        {
            wearer.Next(volts);
            for (int channel = 0; channel < volts.Length; channel++)
            {
                microvolts[channel][frame] = volts[channel] * 1e6;
            }
        }

        return microvolts;
    }

    private static double[] PowerByHz(double[] samples, int rateHz)
    {
        Complex[] spectrum = [.. samples.Select(sample => new Complex(sample, 0))];
        Fourier.Forward(spectrum);
        IEnumerable<double> power = spectrum.Select(bin => bin.Magnitude * bin.Magnitude);
        return [.. power.Chunk(samples.Length / rateHz).Take(rateHz / 2).Select(bins => bins.Sum())];
    }
}
