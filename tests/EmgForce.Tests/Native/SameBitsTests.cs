using EmgForce.Dsp;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Fitting;
using EmgForce.Training.Signals;

namespace EmgForce.Tests.Native;

[TestClass]
public sealed class SameBitsTests
{
    private const int FullScale = 1 << 23;
    private static readonly HopTiming HopTiming = new(0.025, Lean: false);
    private static readonly Feature[] TrainersFeatures =
        [.. FeatureSets.MultiScale(HopTiming), .. FeatureSets.Classic(HopTiming), .. FeatureSets.LogEnvelope(HopTiming)];

    private readonly CoreScript _script = new();
    private readonly Random _random = new(1);

    private static int Rounds => Needs.FullChecks ? 3000 : 200;

    [TestMethod]
    [DataRow("cuff/s01")]
    [DataRow("armband/s01")]
    [DataRow("grip/s01a")]
    public void RealRecordings(string subject)
    {
        string path = Directory.GetFiles(Needs.Shared("data/" + subject), "train-*").Order().First();
        BoardSignal signal = TrainingSet.From([RecordingReader.Read(path)], Samples.Ignore).Files[0].Emg;
        SignalPlan plan = SignalDesign.Plan([signal], Mains.Detect([signal], null), TrainersFeatures);
        int hops = Math.Min(signal.Length / plan.HopSamples, Needs.FullChecks ? int.MaxValue : 800);
        _script.AddFeatures(TrainersFeatures, new CoreSignal(_script, plan).Play(hops, (index, channel) => signal.Counts[channel][index]));
        _script.Run();
    }

    [TestMethod]
    public void TheLongestFilterThatTrainingDesigns()
    {
        FilterSection[] sections = SignalDesign.Filter(2000, new Mains(50, Evident: true, [100, 150, 200, 250, 300]));
        Assert.HasCount(SignalPlan.MaxSections, sections);
        var random = new Random(3);
        var plan = new SignalPlan(2000, 50, sections, [.. Enumerable.Repeat(20, 16)], 31);
        _script.AddFeatures(TrainersFeatures, new CoreSignal(_script, plan).Play(40, (_, _) => random.Next(-FullScale, FullScale)));
        _script.Run();
    }

    [TestMethod]
    [DataRow(50)]
    [DataRow(SignalPlan.MaxHopSamples)]
    public void FullScaleStepsAndSquareWaves(int hopSamples)
    {
        // Half periods from one sample, through the mains', to a single step that then stays still past the count's limit.
        int Sample(int index, int channel) =>
            (channel == 15 ? index > 99 : index / (5 << channel >> 2) % 2 == 1) ? FullScale - 1 : -FullScale;
        List<HopSums> hops = new CoreSignal(_script, CoreSignal.FullPlan(16, hopSamples)).Play(17_000 / hopSamples, Sample);
        Assert.AreEqual(HopSums.StillLimit, hops[^1].Values[(HopSums.StillRow * 16) + 15]);
        Assert.AreEqual(hopSamples > 50, hops.Any(sums => sums.Values.Take(16).Contains(HopSums.SquaresLimit)));
        _script.AddFeatures(TrainersFeatures, hops);
        _script.Run();
    }

    [TestMethod]
    public void TheWorstInputForTheSteepestFilters()
    {
        // Full scale with the signs of the reversed impulse response gives the largest output that a filter can.
        const int Samples = 2000;
        FilterSection highPass = FilterDesign.HighPass(20, 2000), notch = FilterDesign.Notch(50, 2000);
        foreach (FilterSection later in new[] { highPass, notch, FilterDesign.Notch(950, 2000), FilterDesign.LowPass(950, 2000) })
        {
            FilterSection[] sections = [highPass, notch, later, later, later, later];
            long[] state = new long[4 * sections.Length];
            long[] response = [.. Enumerable.Range(0, Samples).Select(index =>
                sections.Index().Aggregate(index == 0 ? 1L << 34 : 0, (x, section) => section.Item.Next(x, state, 4 * section.Index)))];
            new CoreSignal(_script, new SignalPlan(2000, 50, sections, [1], 31))
                .Play(Samples / 50, (index, _) => response[^(index + 1)] < 0 ? -FullScale : FullScale - 1);
        }

        _script.Run();
    }

    [TestMethod]
    public void RandomFilters()
    {
        for (int round = 0; round < Rounds; round++)
        {
            FilterSection[] sections =
            [
                _random.Next(3) == 0 ? new FilterSection(SectionKind.Difference, 0, 0)
                    : CoreModel.RandomSection(_random, SectionKind.HighPass),
                CoreModel.RandomSection(_random, SectionKind.Notch),
                .. Enumerable.Range(0, _random.Next(5)).Select(_ => CoreModel.RandomSection(_random, (SectionKind)_random.Next(3))),
            ];
            int[] thresholds = _random.GetItems([int.MinValue, -1, 0, 1, 2, 3, 100, 1 << 20, int.MaxValue], _random.Next(1, 17));
            int sumMask = _random.Next(2) == 0 ? 1 << (int)SumKind.Length : _random.Next(32);
            var plan = new SignalPlan(2000, _random.Next(1, round % 2 == 0 ? 12 : 201), sections, thresholds, sumMask);

            // From a count or two, which repeat and cross zero exactly, to noise that is always on a rail.
            int[] sizes = [.. thresholds.Select(_ => 1 << _random.Next(30))];
            new CoreSignal(_script, plan, int.MaxValue - 300).Play(
                6, (_, channel) => Math.Clamp(_random.Next(-sizes[channel], sizes[channel]), -FullScale, FullScale - 1));
        }

        _script.Run();
    }

    [TestMethod]
    public void ASectionSaturatesAsTheManagedOneDoes()
    {
        FilterSection section = FilterDesign.HighPass(20, 2000);
        long[] samples =
            [.. Enumerable.Range(0, 400).Select(index => (index / 50 % 2 == 0 ? 1 : -1) * FilterSection.StateLimit)], state = new long[4];
        long[] expected = [.. samples.Select(sample => section.Next(sample, state, 0))];
        Assert.AreEqual((-FilterSection.StateLimit, FilterSection.StateLimit), (expected.Min(), expected.Max()));
        Array[] arrays = [new long[4], samples, new[] { (int)section.Kind, section.A1, section.A2, 1 }];
        _script.Add(CoreCall.Section, arrays, 0, after => CoreScript.AssertSame(expected, after[1]));
        _script.Run();
    }

    [TestMethod]
    public void RandomFeatures()
    {
        for (int round = 0; round < Rounds; round++)
        {
            Feature[] features = [.. Enumerable.Range(0, _random.Next(1, 6)).Select(_ => RandomFeature())];
            int channels = _random.Next(1, 17), count = features.Length * channels;
            List<HopSums> hops = [.. Enumerable.Range(0, round % 50 == 0 ? 300 : 12).Select(_ => new HopSums(channels))];
            foreach (HopSums sums in hops)
            {
                for (int at = 0; at < sums.Values.Length; at++)
                {
                    sums.Values[at] = _random.NextInt64(1L << (at < channels ? 53 : 36)) >> (round % 54);
                }
            }

            int[] Numbers() => [.. Enumerable.Range(0, count).Select(_ => _random.Next(int.MinValue, int.MaxValue) >> _random.Next(32))];
            _script.AddFeatures(features, hops, round % 4 == 1 ? new InputScaling(Numbers(), Numbers(), _random.Next(2048)) : null);
        }

        _script.Run();
    }

    [TestMethod]
    public void EveryTableEntry()
    {
        List<HopSums> hops = [.. Enumerable.Range(0, 64).Select(_ => new HopSums(16))];
        for (int value = 0; value < 1024; value++)
        {
            hops[value / 16].Values[value % 16] = (long)value << 20;
            hops[value / 16].Values[16 + (value % 16)] = value;
        }

        _script.AddFeatures(
            [new(SumKind.Squares, TimeScale.Window, 1, Transform.Root), new(SumKind.Magnitude, TimeScale.Window, 1, Transform.Log)], hops);
        foreach (int[] biases in Enumerable.Range(-4200, 8400).Chunk(DenseLayer.MaxRows))
        {
            _script.AddLayer(new DenseLayer(new short[biases.Length], biases, 0), [0]);
        }

        _script.Run();
    }

    [TestMethod]
    public void RandomLayers()
    {
        for (int round = 0; round < Rounds; round++)
        {
            int rows = _random.Next(1, round % 8 == 0 ? DenseLayer.MaxRows + 1 : 9), columns = _random.Next(1, DenseLayer.MaxColumns + 1);
            int largest = Math.Min(short.MaxValue, int.MaxValue / DenseLayer.InputLimit / columns) >> _random.Next(3);
            short[] weights = [.. Enumerable.Range(0, rows * columns).Select(_ => (short)_random.Next(-largest, largest + 1))];
            int[] biases = [.. weights.Chunk(columns).Select(row =>
                (int.MaxValue - (DenseLayer.InputLimit * row.Sum(weight => Math.Abs((int)weight)))) >> (round % 2 * 12))];

            // Even rounds drive the first row to exactly the largest sum.
            int[] inputs = [.. weights.Take(columns).Select(weight =>
                round % 2 == 0 ? Math.Sign(weight) * DenseLayer.InputLimit
                    : _random.Next(-DenseLayer.InputLimit, DenseLayer.InputLimit + 1))];
            _script.AddLayer(new DenseLayer(weights, biases, _random.Next(31)), inputs);
        }

        _script.Run();
    }

    private Feature RandomFeature()
    {
        var scale = (TimeScale)_random.Next(3);
        bool smoothed = scale == TimeScale.LowPass;
        return new Feature(
            (SumKind)_random.Next(smoothed ? 1 : 0, 5), scale, _random.GetItems([1, 2, 3, 7, Feature.MaxHops], 1)[0],
                (Transform)_random.Next(3),
            smoothed ? CoreModel.RandomSection(_random, SectionKind.LowPass) : null);
    }
}
