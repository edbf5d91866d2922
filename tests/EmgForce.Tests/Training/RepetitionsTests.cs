using EmgForce.Recordings;
using EmgForce.Tests.Recordings.Matlab;
using EmgForce.Tests.Support;
using EmgForce.Training.Signals;

namespace EmgForce.Tests.Training;

[TestClass]
public sealed class RepetitionsTests
{
    [TestMethod]
    public void EachPartHoldsEveryMotionAndNoSampleTwice()
    {
        var clock = new Signal("EMG", SignalRole.Emg, "", 200, [.. Enumerable.Range(0, 4000).Select(row => (float)row)]);
        IEnumerable<Annotation> efforts =
            Enumerable.Range(0, 10).Select(trial => Annotation.OfRepetition((2 * trial) + 0.5, 1, (trial % 5) + 1, ""));
        IReadOnlyList<Recording> parts =
            Repetitions.Apart([new Recording("a", [clock]) { Annotations = [.. efforts, new Annotation(12.5, 1, Annotation.Gap)] }]);

        Assert.AreEqual("a (repetition 1, 5)", parts[0].Name);
        CollectionAssert.AreEqual((float[])[.. clock.Samples[400..800], .. clock.Samples[2400..2800]], parts[1].Signals[0].Samples);
        Assert.AreEqual(new Annotation(2.5, 1, Annotation.Gap), parts[1].Annotations.Single());
        CollectionAssert.AreEqual(clock.Samples, parts.SelectMany(part => part.Signals[0].Samples).Order().ToArray());
    }

    [TestMethod]
    public void MotionsEndToEndAreLearntAndJudgedFairly()
    {
        const int Rows = 3 * 1000, Motions = 4;
        var mat = new MatBuilder();
        var random = new Random(1);
        double[] data = [.. Enumerable.Range(0, Rows * Motions * Motions).Select(at =>
            (random.NextDouble() - 0.5) * (at / Rows % (Motions + 1) == 0 && at % 1000 < 500 ? 1 : 0.05))];
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["a.mat"], mat.File(mat.Struct(
            "recSession", ("sF", mat.Scalar("", 250)), ("cT", mat.Scalar("", 2)), ("rT", mat.Scalar("", 2)), ("nR", mat.Scalar("", 3)),
            ("tdata", mat.Numbers("", [Rows, Motions, Motions], 9, data)))));

        var result = EmgForce.Training.Trainer.Train([RecordingReader.Read(scratch["a.mat"])], new() { Kind = "ridge" }, _ => { });
        Assert.EndsWith("(repetition 3)", result.HeldOut);
        Assert.IsGreaterThan(0.7, result.Validation.R2.Value);
    }
}
