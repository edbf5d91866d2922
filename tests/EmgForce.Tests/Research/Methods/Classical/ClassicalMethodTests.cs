using EmgForce.Recordings;
using EmgForce.Research.Methods;
using EmgForce.Research.Methods.Classical;
using EmgForce.Research.Methods.Classical.Solvers;
using static EmgForce.Tests.Research.Methods.Classical.GeneratedMuscles;

namespace EmgForce.Tests.Research.Methods.Classical;

[TestClass]
public class ClassicalMethodTests
{
    public static IEnumerable<string> Names =>
        MethodRegistry.All.Where(method => method.GetType().Namespace == typeof(MuscleForm).Namespace)
            .Select(method => method.Name);

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void AMethodLearnsIsCausalAndSurvivesSaving(string name)
    {
        IFitted fitted = Fit(name, Take(1, 12));
        Take unseen = Take(2, 8), early = unseen.Slice(..60);
        Assert.IsGreaterThan(0.7, fitted.R2(unseen));

        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        using var reader = new BinaryReader(stream);
        fitted.Write(writer);
        stream.Position = 0;
        SignalSet cut =
            early.Signals with { Emg = [.. early.Signals.Emg.Select(channel => channel[..(early.Positions[^1] + 1)])] };
        CollectionAssert.AreEqual(
            fitted.Estimate(early), MethodRegistry.Find(name).Read(reader).Estimate(early with { Signals = cut }));
        Assert.AreEqual(stream.Length, stream.Position);
    }

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void DeadAndDuplicateChannelsAndAConstantTargetDoNoHarm(string name)
    {
        Take take = Take(1, 4);
        float[] live = take.Signals.Emg[0];
        var signals = new SignalSet(RateHz, [live, live, new float[live.Length]]);
        take = new Take(signals, take.Positions, [.. take.Targets.Select(row => new[] { row[0], 7 })]);
        double[][] estimates = Fit(name, take).Predict(new SignalSet(RateHz, Take(2, 4).Signals.Emg[..3]), take.Positions);
        Assert.IsTrue(estimates.All(row => Math.Abs(row[0]) < 1e4));
        Assert.AreEqual(0, estimates.Max(row => Math.Abs(row[1] - 7)), 1e-6);
    }

    [TestMethod]
    [DataRow("form2")]
    [DataRow("form3")]
    [DataRow("form4")]
    [DataRow("form7")]
    public void TheSwarmRecoversATargetOfItsOwnForm(string name)
    {
        Take take = WithTarget((e, _) => name switch
        {
            "form2" => (3 * Math.Pow(e[0], 0.3)) - (2 * Math.Pow(e[1], 3)),
            "form3" => (3 * Math.Exp(-0.1 / e[0])) - (5 * Math.Exp(-1.5 / e[1])),
            "form4" => (3 * Math.Pow(e[0], 0.4)) - (2 * Math.Pow(e[0], 3)) + (e[1] * e[1]),
            _ => e.Select((level, muscle) => Math.Pow(level, 1 + muscle) + Math.Exp(0.5 - ((3 + muscle) * level))).Sum(),
        });
        Assert.IsGreaterThan(0.99, Fit(name, take).R2(take));
        Assert.IsLessThan(0.97, Fit("ols", take).R2(take));
    }

    [TestMethod]
    public void ASteepPowerStaysBoundedBeyondTheTrainingPeak()
    {
        Take take = WithTarget((e, _) => Math.Pow(e[1], 4));
        SignalSet louder = take.Signals with { Emg = [.. take.Signals.Emg.Select(row => Array.ConvertAll(row, x => 3 * x))] };
        Assert.AreEqual(1, Fit("form2", take).Estimate(take with { Signals = louder }).Max(), 0.1);
    }

    [TestMethod]
    public void TheSwarmFindsTheLowestOfManyMinima()
    {
        static double Rastrigin(double x) => (x * x) + 10 - (10 * Math.Cos(Math.Tau * x));
        double[] found = ParticleSwarm.Minimise(x => Rastrigin(x[0] - 1), [(-5, 5)], 1, default);
        Assert.AreEqual(1, found[0], 0.01);
    }

    [TestMethod]
    public void EachMusclesLoadIsItsOwnTermAboveRest()
    {
        Take take = WithTarget((e, _) => 4 + (3 * Math.Log(e[0])) - (2 * Math.Log(e[1])));
        var envelopes = MuscleEnvelopes.Learn(new([take]));
        double[][] levels = envelopes.Of(take.Signals, take.Positions);
        double[][] terms = ((ILoadSharing)Fit("loglinear-published", take)).MuscleTerms(take.Signals, take.Positions, 0);
        foreach ((int muscle, double weight) in new[] { (0, 3.0), (1, -2), (2, 0) })
        {
            Assert.AreEqual(weight * Math.Log(levels[muscle][50] / envelopes.Floors[muscle]), terms[50][muscle], 1e-9);
        }
    }

    [TestMethod]
    public void FosUsesTheAngleAndRefusesARecordingWithoutOne()
    {
        Take take = WithTarget((e, angle) => 2 * e[0] * e[1] * Math.Sin(angle));
        IFitted fitted = Fit("fos", take);
        Assert.AreEqual(1, fitted.R2(take), 1e-9);
        Assert.ThrowsExactly<InputException>(() => fitted.Predict(take.Signals with { Angle = null }, take.Positions));
    }

    [TestMethod]
    public void ThinningKeepsItsBoundAndTakesFromEveryFile()
    {
        var data = new TrainingData([Take(1, 8), Take(2, 8)]);
        Assert.IsTrue(data.Thinned(100).Takes.Select(take => take.Positions.Length).SequenceEqual([50, 50]));
        CollectionAssert.AreEqual(data.Targets, data.Thinned(5000).Targets);
    }
}
