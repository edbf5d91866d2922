using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Dsp;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;
using EmgForce.Training;

namespace EmgForce.Tests.Training;

/// <summary>On the synthetic wearer, with waveforms of which training knows none.</summary>
[TestClass]
public sealed class IntentTests
{
    private const int RateHz = 1000;

    private static TrainedModel Trained => Samples.Trained("mlp").Model;

    [TestMethod]
    [DataRow("sweep")]
    [DataRow("square")]
    [DataRow("shared hiss")]
    [DataRow("spikes")]
    public void AnOutsideSourceMovesAnUnprotectedLimbAndNotAProtectedOne(string family)
    {
        int[][] counts = Counts(_ => default, 9);
        var random = new Random(1);
        double level = Counts(_ => new Intent(0.5, 0, 0), 2).Average(channel => Deviation(channel[RateHz..]));
        double[] reach = [.. counts.Select(_ => level * (0.3 + (1.4 * random.NextDouble())))];
        for (int n = 2 * RateHz; n < counts[0].Length; n++)
        {
            double t = (double)n / RateHz;
            double wave = family switch
            {
                "sweep" => 1.4 * Math.Sin(2 * Math.PI * (70 + (12 * t)) * t),
                "square" => Math.Sign(Math.Sin(2 * Math.PI * 83 * t)),
                "spikes" => n % 13 == 0 ? 4 : 0,
                _ => 3.5 * (random.NextDouble() - 0.5),
            };
            for (int channel = 0; channel < counts.Length; channel++)
            {
                counts[channel][n] += (int)(reach[channel] * wave);
            }
        }

        Model unprotected = Trained.Model.With();
        unprotected.Intent = null;
        Assert.IsGreaterThan(0.3, TravelS(unprotected, counts));
        Assert.IsLessThan(0.05, TravelS(Trained.Model, counts));
    }

    [TestMethod]
    [DataRow(50.2)]
    [DataRow(59.8)]
    public void TheLimbKeepsWorkingThroughEitherMains(double hz)
    {
        int[][] counts = Counts(t => new Intent(0, 0, t > 2 ? 0.5 : 0), 5);
        double clean = TravelS(Trained.Model, counts), level = counts.Average(channel => Deviation(channel[(3 * RateHz)..]));
        double Hum(int n) => level * (Math.Sin(2 * Math.PI * hz * n / RateHz) + (0.15 * Math.Sin(6 * Math.PI * hz * n / RateHz)));
        int[][] humming = [.. counts.Select(channel => channel.Select((count, n) => count + (int)Hum(n)).ToArray())];
        Assert.IsGreaterThan(1, clean);
        Assert.AreEqual(clean, TravelS(Trained.Model, humming), 0.1 * clean);
    }

    [TestMethod]
    public void ALongLightGripThatBeginsSlowlyIsNeverLearnedAsRest()
    {
        int[][] commands = Commands(Trained.Model, Counts(t => new Intent(0, 0, 0.25 * Math.Clamp((t - 2) / 10, 0, 1)), 90));
        Assert.IsGreaterThan(0.95, commands[^2400..].Average(command => command[2] > 0 ? 1 : 0));
    }

    [TestMethod]
    [DataRow(2, 1.5, true)]
    [DataRow(-1, 1.5, true)]
    [DataRow(-6, 1.5, false)]
    [DataRow(2, 3.2, false)]
    [DataRow(2, 0.3, false)]
    public void TheRestingLevelFollowsWhatMayBeNoiseWithinBounds(int noiseLogOdds, double octaves, bool follows)
    {
        var rest = new RestLevel(channels: 2, hopMs: 25);
        void Feed(double level, int hops, double second = 0) => Enumerable.Range(0, hops).ToList().ForEach(_ => rest.Update(
            [(int)(level * FixedMath.Octave), (int)((level + second) * FixedMath.Octave)], noiseLogOdds * IntentModel.LogOddsOne));
        Enumerable.Range(0, 100).ToList().ForEach(step => Feed(octaves * step / 99, 8));
        Feed(octaves, 40);
        Assert.AreEqual(follows, rest.IsRaisedRest);
        Feed(octaves, 4, second: 1.5);
        Assert.IsFalse(rest.IsRaisedRest, "A contraction must stand out from it.");
        Feed(0, 240);
        Assert.IsFalse(rest.IsRaisedRest, "It must come down again.");
    }

    [TestMethod]
    public void ALevelWithAnOnsetIsNotFollowedOnMereSuspicion()
    {
        var rest = new RestLevel(channels: 1, hopMs: 25);
        Enumerable.Range(0, 4000).ToList().ForEach(_ => rest.Update([FixedMath.Octave], -IntentModel.LogOddsOne));
        Assert.IsFalse(rest.IsRaisedRest);
    }

    [TestMethod]
    public void ThePatternOfOneSourceIsSmoothAndStaysBoundedForAnySums()
    {
        var random = new Random(2);
        var pattern = new ChannelPattern([IntentModel.MostLog, -IntentModel.MostLog, 0, 0]);
        var sums = new HopSums(4);
        int After(Func<int, long, long> length) => Enumerable.Range(0, 60).Max(hop =>
        {
            long common = random.NextInt64(1 << 10, 1 << 30);
            Enumerable.Range(0, 4).ToList().ForEach(c => sums.Values[((int)SumKind.Length * 4) + c] = length(c, common));
            pattern.Update(sums, lostMask: 0);
            Assert.IsLessThanOrEqualTo(DenseLayer.InputLimit, Math.Abs(pattern.Roughness));
            return hop < 40 ? int.MinValue : pattern.Roughness;
        });
        Assert.IsGreaterThan(0, After((_, _) => random.Next(2) * (1L << 36)));
        Assert.IsLessThan(-3 * FixedMath.Octave, After((channel, common) => common * (channel + 1)));
    }

    [TestMethod]
    public void TheSectionSurvivesTheFileAndOneThatDoesNotFitItsModelIsRefused()
    {
        Model model = Trained.Model;
        Assert.AreEqual(2, Trained.Bytes[4]);
        CollectionAssert.AreEqual(Trained.Bytes, ModelFile.Write(ModelFile.Read(Trained.Bytes)));
        IntentModel own = model.Intent;
        IntentModel[] misfits =
        [
            new(new Network([own.Classifier.Layers[0]]), own.RestLogs, 0),
            new(own.Classifier, own.RestLogs[1..], 0),
            new(own.Classifier, [int.MaxValue, .. own.RestLogs[1..]], 0),
        ];
        Array.ForEach(misfits, misfit =>
            Assert.ThrowsExactly<BadDataException>(() => ModelFile.Read(ModelFile.Write(model.With(intent: misfit)))));
    }

    [TestMethod]
    public void WhatIsRecordedAsStillMovesNothingAndNeedsNoTarget()
    {
        using var scratch = new Scratch();
        Signal[] wrist = [.. Samples.Training.WithRole(SignalRole.Target).Take(2)];
        bool WristMoves(double timeS) => wrist.Any(target => target.Samples[(int)(timeS * target.RateHz)] != 0);
        bool HandMoves(double timeS) => Samples.Training.Signals[^1].Samples[(int)(timeS * wrist[0].RateHz)] != 0;
        string Save(string name, Func<double, bool> drop, bool withGrasp) => (Samples.Training with
        {
            Signals = [.. Samples.Training.Signals.Where(signal => signal.Role == SignalRole.Emg || (withGrasp && signal.Label == "grasp"))
                .Select(signal => signal with { Samples = [.. signal.Samples.Where((_, n) => !drop(n / signal.RateHz))] })],
        }).SaveAs(scratch[name]);
        string hand = Save("hand.csv", WristMoves, withGrasp: true), still = Save("still.csv", HandMoves, withGrasp: false);

        Outcome.OfEmgforce("train", hand, "--target", "grasp", "--still", still, "--model", "mlp", "-o", scratch["a.emgm"]).Succeeded();
        Model model = ModelFile.Read(File.ReadAllBytes(scratch["a.emgm"]));
        Assert.IsLessThan(0.1, TravelS(model, Counts(t => t < 1 ? default : t < 4 ? new Intent(0.6, 0, 0) : new Intent(0, -0.6, 0), 7)));
        Assert.IsGreaterThan(1, TravelS(model, Counts(t => new Intent(0, 0, t > 1 ? 0.6 : 0), 4)));
        Outcome.OfEmgforce("train", hand, "--still", still, "-o", still).FailedSaying("still.csv");
    }

    [TestMethod]
    public void InspectSaysWhetherAModelIsProtected()
    {
        using var scratch = new Scratch();
        Trained.Save(scratch["new.emgm"]);
        Assert.Contains("\"tells_intent\": true", Outcome.OfEmgforce("inspect", scratch["new.emgm"], "--json").Succeeded().Output);
        Assert.Contains("training again", Outcome.OfEmgforce("inspect", Compatibility.Release.Original("1.0.0", "models/mlp.emgm")).Output);
    }

    private static int[][] Counts(Func<double, Intent> intent, double seconds)
    {
        var wearer = new SyntheticWearer(seed: 3, RateHz);
        int[][] counts = [.. Enumerable.Range(0, wearer.Channels).Select(_ => new int[(int)(seconds * RateHz)])];
        double[] volts = new double[wearer.Channels];
        for (int n = 0; n < counts[0].Length; n++)
        {
            wearer.Intent = intent((double)n / RateHz);
            wearer.Next(volts);
            for (int channel = 0; channel < volts.Length; channel++)
            {
                counts[channel][n] = (int)(volts[channel] * 1e6 * Trained.Description.Channels[channel].CountsPerUnit);
            }
        }

        return counts;
    }

    private static double Deviation(int[] counts) =>
        Math.Sqrt(counts.Zip(counts.Skip(4), (a, b) => Math.Pow(a - b, 2)).Average() / 2);

    private static int[][] Commands(Model model, int[][] counts)
    {
        var pipeline = new Pipeline(ModelFile.Write(model));
        return [.. Enumerable.Range(0, counts[0].Length).Where(n => pipeline.Push([.. counts.Select(channel => channel[n])], null))
            .Select(_ => pipeline.Commands.ToArray())];
    }

    /// <summary>Seconds of full-speed travel of the busiest DoF.</summary>
    private static double TravelS(Model model, int[][] counts)
    {
        int[][] commands = Commands(model, counts);
        return commands[0].Select((_, dof) => commands.Sum(command => Math.Abs(command[dof]))).Max() * 0.025 / Effort.Full;
    }
}
