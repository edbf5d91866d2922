using System.Text.Json;
using EmgForce.Research.Comparison.Statistics;
using EmgForce.Tests.Support;
using MathNet.Numerics.Distributions;

namespace EmgForce.Tests.Research.Comparison;

[TestClass]
public sealed class StatisticsTests
{
    private const string Reference = """
        import json, sys, numpy as np
        from scipy import stats
        t, e, s = (np.array(json.loads(a)) for a in sys.argv[1:])
        d, (n, k) = e - t, s.shape
        r2 = 1 - (d @ d) / (len(t) * t.var())
        out = [r2, 1 - (1 - r2) * 199 / 192, stats.pearsonr(t, e)[0], np.sqrt(np.mean(d * d)), np.abs(d).mean(),
               100 * (d @ d) / (t @ t), d.mean(), stats.ttest_1samp(d.reshape(10, -1).mean(1), 0)[1],
               d.mean() - 1.96 * d.std(ddof=1), d.mean() + 1.96 * d.std(ddof=1)]
        subject, method = np.kron(np.eye(n), np.ones((k, 1))), np.kron(np.ones((n, 1)), np.eye(k))[:, 1:]
        without, full = (np.linalg.lstsq(x, s.ravel(), rcond=None)[1][0] for x in (subject, np.c_[subject, method]))
        a, b = k - 1, (k - 1) * (n - 1)
        f = (without - full) / a / (full / b)
        centre = np.eye(k) - 1 / k
        roots = np.linalg.eigvalsh(centre @ np.cov(s.T) @ centre)
        epsilon = roots.sum() ** 2 / (a * (roots @ roots))
        out += [f, stats.f.sf(f, a, b), epsilon, stats.f.sf(f, epsilon * a, epsilon * b), *stats.friedmanchisquare(*s.T)]
        ranks, error = stats.rankdata(-s, axis=1).mean(0), np.sqrt(k * (k + 1) / (12 * n))
        out += [error * stats.studentized_range.ppf(0.95, k, np.inf), *ranks,
                *stats.studentized_range.sf(np.abs(ranks - ranks[0]) / error, k, np.inf)]
        print(json.dumps([float(x) for x in out]))
        """;

    [TestMethod]
    public void EveryStatisticAgreesWithSciPy()
    {
        var noise = new Normal(new Random(1));
        double[] truth = [.. noise.Samples().Take(200).Select(value => value + 1)];
        double[] estimates = [.. truth.Select(value => (0.9 * value) + 0.15 + (0.3 * noise.Sample()))];

        // Rounded, so that some ranks tie.
        double[][] scores = [.. Enumerable.Range(0, 7).Select(subject =>
            Enumerable.Range(0, 5).Select(method => Math.Round(subject + (0.5 * method) + noise.Sample())).ToArray())];
        double[] expected = JsonSerializer.Deserialize<double[]>(Python.Run(
            Reference, JsonSerializer.Serialize(truth), JsonSerializer.Serialize(estimates), JsonSerializer.Serialize(scores)));

        var a = Agreement.Of(truth, estimates, predictors: 7);
        var anova = RepeatedMeasuresAnova.Of(scores);
        var friedman = Friedman.Of(scores);
        double?[] actual =
        [
            a.R2, a.AdjustedR2, a.R, a.Rmse, a.Mae, a.NmsePercent, a.Bias, a.BiasP, a.LowerLimit, a.UpperLimit,
            anova.F, anova.P, anova.Epsilon, anova.CorrectedP,
            friedman.ChiSquared, friedman.P, friedman.CriticalDifference, .. friedman.MeanRanks, .. friedman.PairP[0],
        ];
        Assert.HasCount(expected.Length, actual);
        foreach ((int index, double value) in expected.Index())
        {
            Assert.AreEqual(value, actual[index].Value, 1e-6, $"Statistic {index}");
        }
    }

    [TestMethod]
    public void SlowErrorsAreNotTakenForBiasButABiasIsFound()
    {
        var noise = new Normal(new Random(2));
        int Alarms(double bias) => Enumerable.Range(0, 200).Count(_ =>
        {
            double error = noise.Sample();
            double[] truth = new double[2000];
            return Agreement.Of(truth, [.. truth.Select(_ =>
                bias + (error = (0.95 * error) + (0.312 * noise.Sample())))]).BiasP < 0.05;
        });
        Assert.IsInRange(3, 22, Alarms(0));
        Assert.IsGreaterThan(190, Alarms(1));
    }

    [TestMethod]
    public void WhatTheDataLeaveUndefinedIsNull()
    {
        Assert.AreEqual(new Agreement(null, null, null, 2, 2, null, 2, null, 2, 2), Agreement.Of([0], [2], 1));
        Assert.IsNull(Agreement.Of([1, 2, 3], [1, 2, 4], predictors: 2).AdjustedR2);
        Assert.IsNull(RepeatedMeasuresAnova.Of([[0.1, 0.2], [0.3, 0.4]]));
        Assert.IsNull(Friedman.Of([[1, 2]]));
        Assert.AreEqual(1, Friedman.Of([[1, 1], [2, 2]]).P);
    }
}
