using EmgForce.Recordings;
using EmgForce.Simulation.Wearer;

namespace EmgForce.Tests.Simulation.Wearer;

[TestClass]
public sealed class CueScriptTests
{
    [TestMethod]
    public void SinglesCoverSixDirectionsAndCombinationsTwelve()
    {
        (int, int, int)[] singles = Directions(CueScript.Singles(1)), pairs = Directions(CueScript.Combinations(1));

        Assert.HasCount(6, singles);
        Assert.IsTrue(singles.All(signs => Moving(signs) == 1));
        Assert.HasCount(12, pairs);
        Assert.IsTrue(pairs.All(signs => Moving(signs) == 2));

        static int Moving((int A, int B, int C) signs) => Math.Abs(signs.A) + Math.Abs(signs.B) + Math.Abs(signs.C);
    }

    [TestMethod]
    public void RampsWithinRangeFromRestToRest()
    {
        Intent[] intents = Sample(CueScript.Singles(1, passes: 2).Then(CueScript.Combinations(2)));

        Assert.IsTrue(intents[..200].Concat(intents[^90..]).All(intent => intent == default));
        for (int dof = 0; dof < 3; dof++)
        {
            Assert.IsInRange(0.8, 1, intents.Max(intent => Math.Abs(intent[dof])));
            Assert.IsLessThan(0.02, intents.Zip(intents[1..], (a, b) => Math.Abs(a[dof] - b[dof])).Max());
        }
    }

    [TestMethod]
    public void TheSeedSetsTheOrder()
    {
        CollectionAssert.AreEqual(Sample(CueScript.Singles(1)), Sample(CueScript.Singles(1)));
        CollectionAssert.AreNotEqual(Directions(CueScript.Singles(1)), Directions(CueScript.Singles(2)));
    }

    [TestMethod]
    public void ARecordingHoldsMicrovoltsAndTheScriptAndSaysItIsSynthetic()
    {
        CueScript script = CueScript.Singles(1);
        Recording recording = SyntheticRecording.Make(script, 1, 500, new() { Channels = 2 });

        Assert.Contains("synthetic", recording.Name);
        Assert.AreEqual("EMG 1,EMG 2,flexion,rotation,grasp", string.Join(',', recording.Signals.Select(s => s.Label)));
        Assert.IsTrue(recording.Signals.All(signal => Math.Abs(signal.Seconds - 59.6) < 1e-9));
        Assert.IsInRange(9000, 55_000, Math.Abs(recording.WithRole(SignalRole.Emg)[0].Samples.Average()));
        CollectionAssert.AreEqual(
            Sample(script).Select(intent => (float)intent.Grasp).ToArray(),
            recording.WithRole(SignalRole.Target)[2].Samples);
    }

    private static Intent[] Sample(CueScript script) =>
        [.. Enumerable.Range(0, (int)Math.Round(script.Seconds * 100)).Select(i => script.At(i / 100.0))];

    private static (int, int, int)[] Directions(CueScript script) =>
    [
        .. Sample(script).Where(intent => intent != default)
            .Select(intent => (Math.Sign(intent.Flexion), Math.Sign(intent.Rotation), Math.Sign(intent.Grasp)))
            .Distinct(),
    ];
}
