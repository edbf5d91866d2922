using EmgForce.Recordings;
using EmgForce.Research.Methods;
using EmgForce.Research.Methods.Neural;

namespace EmgForce.Tests.Research.Methods;

/// <summary>On synthetic data: the first target sets a channel's amplitude, and the second shows only in the IMU.</summary>
[TestClass]
public class NetworkMethodTests
{
    private const int Samples = 8000;

    private static readonly Take Training = Synthetic(seed: 1), Test = Synthetic(seed: 2);

    public static IEnumerable<string> Names => MethodRegistry.All.OfType<NetworkMethod>().Select(method => method.Name);

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void LearnsIsCausalAndSurvivesSaving(string name)
    {
        IFitted fitted = FitBriefly(name, Training);
        double[][] estimates = fitted.Predict(Test.Signals, Test.Positions);
        bool hasImuBranch = name.StartsWith("cnn-multimodal", StringComparison.Ordinal) && name != "cnn-multimodal-no-imu";
        Assert.IsGreaterThan(0.4, R2(estimates, 0));
        Assert.AreEqual(hasImuBranch, R2(estimates, 1) > 0.25);

        using var stream = new MemoryStream();
        fitted.Write(new BinaryWriter(stream));
        stream.Position = 0;
        int end = Test.Positions[40] + 1;
        SignalSet past = Test.Signals with
        {
            Emg = [.. Test.Signals.Emg.Select(row => row[..end])],
            Imu = [.. Test.Signals.Imu.Select(row => row[..end])],
        };
        IFitted saved = MethodRegistry.Find(name)!.Read(new BinaryReader(stream));
        CollectionAssert.AreEqual(estimates[40], saved.Predict(past, [end - 1])[0]);
    }

    [TestMethod]
    public void OnlyAModelThatLearnedFromAnImuNeedsOne()
    {
        SignalSet bare = Training.Signals with { Imu = [] };
        IFitted withoutImu = FitBriefly("cnn-multimodal", Training with { Signals = bare }, steps: 1);
        Assert.IsTrue(withoutImu.Predict(bare, [0])[0].All(double.IsFinite));
        IFitted withImu = FitBriefly("cnn-multimodal", Training, steps: 1);
        Assert.Contains("--imu", Assert.ThrowsExactly<InputException>(() => withImu.Predict(bare, [0])).Message);
    }

    [TestMethod]
    public void RefusesAnImageTooLargeToTrain() => Assert.ThrowsExactly<InputException>(
        () => MethodRegistry.Find("cnn-time").Fit(new TrainingData([Training]) { WindowS = 60 }, _ => { }, CancellationToken.None));

    [TestMethod]
    public void StopsWhenCancelled()
    {
        using var cancel = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(
            () => MethodRegistry.Find("lstm").Fit(new TrainingData([Training]), _ => cancel.Cancel(), cancel.Token));
    }

    private static IFitted FitBriefly(string name, Take take, int steps = 100)
    {
        var method = (NetworkMethod)MethodRegistry.Find(name)!;
        return method.Fit(new TrainingData([take]), method.Schedule with { Steps = steps }, _ => { }, CancellationToken.None);
    }

    private static double R2(double[][] estimates, int target)
    {
        double mean = Test.Targets.Average(row => row[target]);
        return 1 - (Test.Targets.Zip(estimates, (truth, estimate) => Math.Pow(truth[target] - estimate[target], 2)).Sum()
            / Test.Targets.Sum(row => Math.Pow(row[target] - mean, 2)));
    }

    private static Take Synthetic(int seed)
    {
        var random = new Random(seed);
        double[][] truth =
            [.. Enumerable.Range(0, Samples).Select(at => new[] { 50 + (40 * Math.Sin(at / 200.0)), Math.Sin(at / 71.0) })];
        float[] emg = [.. truth.Select(row => (float)(row[0] / 15 * (random.NextDouble() - 0.5)))];
        var signals = new SignalSet(200, [emg, new float[Samples]]) { Imu = [[.. truth.Select(row => (float)(1000 * row[1]))]] };
        int[] positions = [.. Enumerable.Range(20, (Samples / 5) - 20).Select(hop => 5 * hop)];
        return new Take(signals, positions, [.. positions.Select(at => truth[at])]);
    }
}
