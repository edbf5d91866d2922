using EmgForce.Dsp;
using EmgForce.Training.Signals;

namespace EmgForce.Tests.Dsp;

[TestClass]
public class ChannelFilterTests
{
    private const double CountsPerMicrovolt = 1e-6 / AmplifierScale.VoltsPerCount;
    private const int Rail = (1 << 23) - 1;

    public static IEnumerable<(int, int, double)> Conditions =>
        from rate in new[] { 250, 500, 1000, 2000 }
        from mains in new[] { 50, 60 }
        from offset in new[] { -150e3, 150e3 }
        select (rate,
            mains, offset);

    [TestMethod]
    [DynamicData(nameof(Conditions))]
    public void StaysWithin70DbOfDoublePrecision(int rateHz, int mainsHz, double offsetMicrovolts)
    {
        int[] counts = Make(4 * rateHz, n => (offsetMicrovolts + (100 * Math.Sin(2 * Math.PI * 83 * n / rateHz))) * CountsPerMicrovolt);
        double[] reference = Reference(counts, rateHz, mainsHz);
        double noise = Filter(Plan(rateHz, mainsHz), counts).Zip(reference, (a, b) => (a - b) * (a - b)).Sum();
        Assert.IsGreaterThan(70, 10 * Math.Log10(reference.Sum(x => x * x) / noise));
    }

    [TestMethod]
    [DynamicData(nameof(Conditions))]
    public void AnOffsetCausesNoTransientAndSilenceGivesExactlyZero(int rateHz, int mainsHz, double offsetMicrovolts)
    {
        var random = new Random(rateHz + mainsHz);
        bool InBurst(int n) => n >= rateHz && n < 2 * rateHz;
        int[] output = Filter(
            Plan(rateHz, mainsHz), Make(6 * rateHz, n => InBurst(n) ? random.Next(-Rail, Rail) : offsetMicrovolts * CountsPerMicrovolt));
        Assert.IsTrue(output[..rateHz].All(value => value == 0));
        Assert.IsGreaterThan(Rail / 2, output.Max());
        Assert.IsTrue(output[(4 * rateHz)..].All(value => value == 0));
    }

    [TestMethod]
    [DataRow(5, 0.0, 0.005)]
    [DataRow(50, 0.0, 0.001)]
    [DataRow(100, 0.0, 0.001)]
    [DataRow(60, 0.0, 0.001)]
    [DataRow(150, 0.0, 0.001)]
    [DataRow(180, 0.0, 0.001)]
    [DataRow(220, 0.95, 1.01)]
    [DataRow(900, 0.0, 0.03)]
    public void PassesTheEmgBandOnly(int toneHz, double leastGain, double mostGain)
    {
        int[] output = Filter(Plan(2000, 50), Make(6000, n => 1e5 * Math.Sin(2 * Math.PI * toneHz * n / 2000)));
        Assert.IsInRange(leastGain, mostGain, Math.Sqrt(2 * output[4000..].Average(x => (double)x * x)) / 1e5);
    }

    [TestMethod]
    public void TheWorstInputForAnyAcceptedFilterStaysWithinTheProvenBound()
    {
        var random = new Random(3);
        FilterSection Draw(SectionKind kind)
        {
            double radius = 1 - Math.Pow(10, -3.5 * random.NextDouble()), angle = Math.PI * Math.Pow(random.NextDouble(), 3);
            var section = new FilterSection(
                kind, (int)(-2 * radius * Math.Cos(angle) * FilterSection.One), (int)(radius * radius * FilterSection.One));
            return section.IsBounded() ? section : Draw(kind);
        }

        for (int trial = 0; trial < 100; trial++)
        {
            var plan = new SignalPlan(1000, 25, [Draw(SectionKind.HighPass), Draw(SectionKind.Notch)], [1], 0);
            int[] response = Filter(plan, Make(4000, n => n == 1 ? Rail : 0));

            // The signs of the reversed impulse response drive a filter to its largest possible output.
            int peak = Filter(plan, [0, .. response[1..].Reverse().Select(value => Math.Sign(value) * Rail)])[^1];
            Assert.AreEqual(response.Sum(value => Math.Abs((double)value)), peak, 0.002 * Rail);
            Assert.IsLessThan(9 * 1.16 * Rail, peak);
        }
    }

    [TestMethod]
    public void SumsFollowTheirDefinitions()
    {
        var random = new Random(4);
        SignalPlan plan = Plan(1000, 50, threshold: 700);
        int[] counts = Make(25, _ => random.Next(-1000, 1000));
        long[] x = [0, 0, .. Filter(plan, counts)];
        int[] at = [.. Enumerable.Range(2, 25)];
        long Step(int n) => x[n] - x[n - 1];
        long[] expected =
        [
            at.Sum(n => x[n] * x[n]),
            at.Sum(n => Math.Abs(x[n])),
            at.Sum(n => Math.Abs(Step(n))),
            256 * at.Count(n => x[n] * x[n - 1] < 0 && Math.Abs(Step(n)) >= 700),
            256 * at.Count(n => Step(n) * Step(n - 1) < 0 && Math.Max(Math.Abs(Step(n)), Math.Abs(Step(n - 1))) >= 700),
        ];
        Assert.DoesNotContain(0L, expected);
        long[] found = HopTable.Compute(plan, [counts]).Hops[0].Values[..5];

        // The length is summed before the samples are cut to whole counts.
        Assert.AreEqual(expected[2], found[2], 25);
        CollectionAssert.AreEqual(expected.Where((_, row) => row != 2).ToArray(), found.Where((_, row) => row != 2).ToArray());
        CollectionAssert.AreEqual(new long[5], HopTable.Compute(Plan(1000, 50, threshold: 0), [Make(25, _ => 77)]).Hops[0].Values[..5]);
    }

    [TestMethod]
    [DataRow(20)]
    [DataRow(110)]
    public void TheStockFilterHasTheGainOfHalfADifference(int toneHz)
    {
        var plan = new SignalPlan(250, 16, [new(SectionKind.Difference, 0, 0), FilterDesign.Notch(60, 250)], [1], 31);
        int[] output = Filter(plan, Make(1000, n => 1e5 * Math.Sin(2 * Math.PI * toneHz * n / 250)));
        Assert.AreEqual(Math.Sin(Math.PI * toneHz / 250), Math.Sqrt(2 * output[500..].Average(x => (double)x * x)) / 1e5, 0.005);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(-1)]
    public void ALaterSectionSaturatesWhereItOvershoots(int sign)
    {
        FilterSection notch = FilterDesign.Notch(50, 1000);
        long[] state = new long[4];
        long peak = Enumerable.Range(0, 100).Max(_ => sign * notch.Next(sign * FilterSection.StateLimit, state, 0));
        Assert.AreEqual(FilterSection.StateLimit, peak);
    }

    [TestMethod]
    public void TheLeanLoopGivesTheBitsOfTheGeneralOne()
    {
        var random = new Random(6);
        FilterSection[] sections = [new(SectionKind.Difference, 0, 0), FilterDesign.Notch(60, 500)];
        int[] counts = Make(24_000, n => n / 100 % 3 == 0 ? 77 : random.Next(-Rail, Rail) >> (n / 1000));
        long[] Rows(int mask) => [.. HopTable.Compute(new SignalPlan(500, 24, sections, [1], mask), [counts]).Hops
            .SelectMany(hop => hop.Values[HopSums.RawRow..].Append(hop.Values[(int)SumKind.Length]))];
        CollectionAssert.AreEqual(Rows(31), Rows(1 << (int)SumKind.Length));
    }

    private static SignalPlan Plan(int rateHz, int mainsHz, int threshold = 1) =>
        new(rateHz, SignalDesign.HopSamples(rateHz), SignalDesign.Filter(rateHz, new Mains(mainsHz, true, [2 * mainsHz])), [threshold], 31);

    private static int[] Make(int length, Func<int, double> value) =>
        [.. Enumerable.Range(0, length).Select(n => (int)Math.Round(value(n)))];

    private static int[] Filter(SignalPlan plan, int[] counts)
    {
        byte[] bytes = new byte[3 * counts.Length];
        HopTable.Pack(counts, bytes);
        var filter = new ChannelFilter(plan, 0);
        var sums = new HopSums(1);
        filter.Prime(bytes, 0);
        return [.. counts.Select((_, n) =>
        {
            filter.Run(bytes, 3 * n, (3 * n) + 3, 3);
            filter.EndHop(sums.Values);
            return filter.Output;
        })];
    }

    /// <summary>The same band, from the analogue prototypes' cookbook forms and with unrounded coefficients.</summary>
    private static double[] Reference(int[] counts, int rateHz, int mainsHz)
    {
        double[] x = [.. counts.Select(count => (double)count - counts[0])];
        void Apply(double hz, Func<double, double> alphaOf, Func<double, (double, double)> zeros)
        {
            double w = 2 * Math.PI * hz / rateHz, alpha = alphaOf(w), x1 = 0, x2 = 0, y1 = 0, y2 = 0;
            (double b0, double b1) = zeros(Math.Cos(w));
            for (int n = 0; n < x.Length; n++)
            {
                double y = ((b0 * (x[n] + x2)) + (b1 * x1) + (2 * Math.Cos(w) * y1) - ((1 - alpha) * y2)) / (1 + alpha);
                (x2, x1, y2, y1, x[n]) = (x1, x[n], y1, y, y);
            }
        }

        Apply(20, w => Math.Sin(w) / Math.Sqrt(2), cos => ((1 + cos) / 2, -1 - cos));
        Apply(20, w => Math.Sin(w) / Math.Sqrt(2), cos => ((1 + cos) / 2, -1 - cos));
        double widthHz = rateHz >= 1000 ? 6 : 4;
        (int, double)[] notches = [(50, widthHz), (60, widthHz), (150, 1.5 * widthHz), (180, 1.5 * widthHz), (2 * mainsHz, 4)];
        foreach ((int hz, double width) in notches)
        {
            if (2 * hz < rateHz)
            {
                Apply(hz, _ => Math.Tan(Math.PI * width / rateHz), cos => (1, -2 * cos));
            }
        }

        if (rateHz >= 1000)
        {
            Apply(450, w => Math.Sin(w) / Math.Sqrt(2), cos => ((1 - cos) / 2, 1 - cos));
        }

        return x;
    }
}
