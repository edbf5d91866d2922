using EmgForce.Binary;
using EmgForce.Boards;
using EmgForce.Models;
using EmgForce.Simulation.Metering;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Fitting;

namespace EmgForce.Tests.Models;

[TestClass]
public class TcnTests
{
    private static Model Trained => Samples.Trained("tcn").Model.Model;

    [TestMethod]
    public void StreamingEqualsConvolvingTheWholeSignalInWideIntegers()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 40; trial++)
        {
            int[] dilations = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => random.Next(5))];
            int[] widths = [.. Enumerable.Range(0, dilations.Length + 1).Select(_ => random.Next(1, 50))];
            var tcn = new Tcn(
                [.. dilations.Select((dilation, at) => RandomLayer(widths[at + 1], widths[at] * (dilation == 0 ? 1 : 2), random))],
                dilations);
            short[][] hops = Noise(30, widths[0], random);
            long[][] signal = [.. hops.Select(hop => Array.ConvertAll(hop, input => (long)input))];
            for (int at = 0; at < dilations.Length; at++)
            {
                (int low, int high) = at == dilations.Length - 1 ? (-Effort.Limit, Effort.Limit) : (0, DenseLayer.InputLimit);
                signal = Convolve(signal, tcn.Layers[at], dilations[at], low, high);
            }

            CollectionAssert.AreEqual(
                signal.SelectMany(hop => hop).Select(estimate => (double)estimate / Effort.Full).ToArray(),
                Stream(tcn, hops).SelectMany(hop => hop).ToArray());
        }
    }

    [TestMethod]
    public void TheFirstDecisionDependsOnTheSecondHalfOfSettlingAlone()
    {
        var random = new Random(4);
        Model model = Trained;
        short[][] sound = Noise(model.Inputs.SettleHops / 2, model.Inputs.Count, random);
        double[] After(short[][] hops) => Stream(model.Regressor, [.. Noise(21, model.Inputs.Count, random), .. hops])[^1];
        CollectionAssert.AreEqual(After(sound), After(sound));
        CollectionAssert.AreNotEqual(After(sound[1..]), After(sound[1..]));
    }

    [TestMethod]
    public void AMemoryThatOutlastsSettlingIsRefused()
    {
        Model model = Trained;
        var tcn = (Tcn)model.Regressor;
        var longer = new Tcn(tcn.Layers, [0, tcn.Dilations[1] + 1, .. tcn.Dilations[2..]]);
        byte[] file = ModelFile.Write(new Model(model.Signal, model.Inputs, longer, model.Shaping, model.Description));
        Assert.Contains("memory", Assert.Throws<BadDataException>(() => ModelFile.Read(file)).Message);
    }

    [TestMethod]
    public void FittingIsRepeatableAndQuantisingChangesNoEstimateMuch()
    {
        var method = new TcnMethod { Steps = 300 };
        var set = TrainingSet.From([Samples.Training], Samples.Ignore);
        TrainingExamples training = new ModelBuilder(set, BoardCatalog.Load("s3-accelerated").Setup, null, method, Samples.Ignore)
            .CandidateOf(method, new Augmentation()).Training;
        Example[] examples = method.Gating.Extend(training.Files[0]);
        double[][] exact = method.Fit(examples, training.Inputs).Predict(examples);
        IFit again = method.Fit(examples, training.Inputs);
        CollectionAssert.AreEqual(exact[^1], again.Predict(examples)[^1]);
        Assert.IsLessThan(0.02, exact.Zip(Candidate.Run(again.Quantise(), examples)).Skip(Tcn.LongestMemory(training.Inputs))
            .Max(pair => pair.First.Zip(pair.Second, (a, b) => Math.Abs(a - b)).Max()));
    }

    [TestMethod]
    public void LittleIsLeftOutsideTheKernel()
    {
        var options = new TimedRunOptions { Seconds = 1, Profile = true };
        var run = TimedRun.Measure(BoardCatalog.Load("s3-accelerated").Setup, Samples.Trained("tcn").Model.Bytes, options);
        double instructions = run.Profile.Where(cost => cost.Method.Contains("WholePass") || cost.Method.Contains("Gather")
            || cost.Method.Contains("NativeKernel")).Sum(cost => cost.Instructions);
        Assert.IsInRange(5000, 25_000, instructions);
        Assert.AreEqual(0, run.Allocations);
    }

    private static double[][] Stream(Regressor regressor, short[][] hops) =>
        Candidate.Run(regressor, hops.Select(hop => new Example(hop, [])));

    private static short[][] Noise(int hops, int inputs, Random random) =>
        [.. Enumerable.Range(0, hops).Select(_ => Shorts(inputs, DenseLayer.InputLimit, random))];

    private static short[] Shorts(int count, int limit, Random random) =>
        [.. Enumerable.Range(0, count).Select(_ => (short)random.Next(-limit, limit + 1))];

    private static DenseLayer RandomLayer(int rows, int columns, Random random) =>
        new(Shorts(rows * columns, 8000, random), [.. Shorts(rows, 8000, random).Select(bias => bias << 8)], random.Next(11, 17));

    private static long[][] Convolve(long[][] signal, DenseLayer layer, int dilation, int low, int high) =>
        [.. signal.Select((now, hop) =>
        {
            long[] taps = dilation == 0 ? now : [.. hop < dilation ? new long[now.Length] : signal[hop - dilation], .. now];
            return layer.Weights.Chunk(layer.Columns).Zip(layer.Biases, (weights, bias) =>
                Math.Clamp((bias + weights.Zip(taps, (weight, tap) => weight * tap).Sum()) >> layer.Shift, low, high)).ToArray();
        })];
}
