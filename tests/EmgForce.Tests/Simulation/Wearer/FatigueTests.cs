using EmgForce.Recordings;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;
using EmgForce.Training;
using EmgForce.Training.Evaluation;
using EmgForce.Training.Signals;

namespace EmgForce.Tests.Simulation.Wearer;

[TestClass]
public sealed class FatigueTests
{
    public TestContext TestContext { get; set; }

    [TestMethod]
    public void ATiredArmIsLouderAndSlower()
    {
        (double Rms, double MeanHz) Measure(double fatigue)
        {
            var wearer = new SyntheticWearer(1, 1000, new WearerSettings { Fatigue = fatigue }) { Intent = new Intent(0.5, 0, 0) };
            double[] volts = new double[wearer.Channels];
            float[] samples = new float[16_384];
            for (int n = 0; n < samples.Length; n++)
            {
                wearer.Next(volts);
                samples[n] = (float)volts[0];
            }

            (double Hz, double Power)[] band = [.. Spectrum.Magnitudes(samples)
                .Select((magnitude, bin) => (Hz: 1000.0 * bin / samples.Length, Power: (double)magnitude * magnitude))
                .Where(bin => bin.Hz > 20)];
            return (Math.Sqrt(band.Sum(bin => bin.Power)), band.Sum(bin => bin.Hz * bin.Power) / band.Sum(bin => bin.Power));
        }

        ((double freshRms, double freshHz), (double tiredRms, double tiredHz)) = (Measure(0), Measure(1));
        Assert.IsInRange(1.2, 2.2, tiredRms / freshRms);
        Assert.IsInRange(0.7, 0.85, tiredHz / freshHz);
    }

    /// <summary>It prints the crosstalk too, which fatigue still raises.</summary>
    [TestMethod]
    public void AModelOfTheFreshArmFollowsTheTiredOne()
    {
        foreach (int arm in Enumerable.Range(1, Needs.FullChecks ? 3 : 1))
        {
            var fresh = new WearerSettings { AnatomySeed = arm };
            Recording training = SyntheticRecording.Make(CueScript.Singles(1, passes: 2), 1, settings: fresh);
            var options = new TrainingOptions { Kind = Needs.FullChecks ? Trainer.Auto : "mlp" };
            TrainedModel model = Trainer.Train([training], options, Samples.Ignore).Model;
            foreach (double fatigue in (double[])[0, 0.5, 1])
            {
                ControlScore score = Play(model, fresh with { Fatigue = fatigue });
                TestContext.WriteLine($"Arm {arm}, fatigue {fatigue}: crosstalk {score.Crosstalk:P1}, follows {score.Follows:P1}");
                Assert.IsTrue(fatigue > 0 || score.Crosstalk < 0.1, $"{score}");
                Assert.IsGreaterThan(0.9, score.Follows.Value);
            }
        }
    }

    /// <summary>The script's ramps are no holds, so each cue is scored as a step at half its height.</summary>
    private static ControlScore Play(TrainedModel model, WearerSettings settings)
    {
        Recording recording = SyntheticRecording.Make(CueScript.Singles(7), 7, settings: settings).With(SignalRole.Target, target =>
        {
            int reach = (int)(0.7 * target.RateHz);
            float Peak(int n) => target.Samples[Math.Max(0, n - reach)..Math.Min(target.Samples.Length, n + reach)].MaxBy(Math.Abs);
            return target.Map((value, n) => Math.Abs(value) > Math.Abs(Peak(n)) / 2 ? Peak(n) : 0);
        });
        return ControlScore.Of(Playback.Run(model, recording, Samples.Ignore), recording);
    }
}
