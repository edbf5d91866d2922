using System.Text.Json;
using EmgForce.Research.Methods;
using EmgForce.Research.Methods.Classical;
using EmgForce.Research.Methods.Classical.Solvers;
using EmgForce.Research.Methods.Features;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Research.Methods.Classical;

/// <summary>The classical methods against SciPy and scikit-learn, on generated input.</summary>
[TestClass]
public class ClassicalReferenceTests
{
    private const string Script = """
        import json, sys, numpy as np
        from scipy import linalg, signal, special
        from sklearn import ensemble, gaussian_process as gp, linear_model, preprocessing, svm
        d = {name: np.array(value) for name, value in json.load(open(sys.argv[1])).items()}
        y, out = d['target'], {}
        each = signal.lfilter(*signal.butter(2, 2, fs=200), abs(d['emg'])).clip(0)[:, d['positions']]
        e = [np.maximum(m, np.percentile(m[m > 0], 5, method='median_unbiased') / 2) / m.max()
             for m in (np.median(each[:3], axis=0), each[3], each[4])]
        def fitted(columns):
            x = np.column_stack([np.ones(len(y)), *columns])
            return x @ linalg.lstsq(x, y)[0]
        for name, form in {
            'loglinear-published': lambda m: [np.log(m)], 'ols': lambda m: [m], 'form1': lambda m: [m, m ** .5],
            'form5': lambda m: [m, m ** 2, m ** 3, m ** 4], 'form6': lambda m: [m ** .5],
            'form8': lambda m: [np.cos(m), np.sin(m)], 'form9': lambda m: [np.sin(m)]}.items():
            out[name] = fitted([column for m in e for column in form(m)])

        pool = [c for m in e for c in (m, m ** .5, special.expit(10 * m - 5))] + [a * b for i, a in enumerate(e) for b in e[i:]]
        pool, taken = [c * f for c in pool for f in (1, np.sin(d['angle']), np.cos(d['angle']))], []
        for _ in range(9):
            taken.append(min(pool, key=lambda c: ((fitted(taken + [c]) - y) ** 2).sum()))
        out['fos'] = fitted(taken)

        scaler = preprocessing.StandardScaler().fit(d['rows'])
        lasso = linear_model.Lasso(alpha=0.5, tol=1e-12, max_iter=100000).fit(scaler.transform(d['rows']), y)
        out['lasso'] = lasso.coef_ / scaler.scale_

        x, new, standard = d['rows'][::2], d['rows'][1::2], preprocessing.scale(y[::2])
        for name, model in {
            'svr-linear': svm.SVR(kernel='poly', degree=1, gamma=1 / 4, C=.5),
            'svr-cubic': svm.SVR(kernel='poly', degree=3, gamma=1 / 4, coef0=1, C=.5),
            'svr-rbf': svm.SVR(gamma=1 / 8, C=.5),
            'gpr-matern': gp.GaussianProcessRegressor(gp.kernels.Matern(2, nu=2.5), alpha=.5, optimizer=None),
            'gpr-exp': gp.GaussianProcessRegressor(gp.kernels.Matern(2, nu=.5), alpha=.5, optimizer=None)}.items():
            out[name] = model.fit(x, standard).predict(new) * y[::2].std() + y[::2].mean()

        forest = ensemble.RandomForestRegressor(20, max_leaf_nodes=161, min_samples_leaf=5, max_features=1 / 3, random_state=1)
        out['trees-published'] = np.array([forest.fit(d['features'], y).score(d['unseenFeatures'], d['unseenTarget'])])
        print(json.dumps({name: value.tolist() for name, value in out.items()}))
        """;

    private static readonly Take Seen = GeneratedMuscles.Take(1, 30);
    private static readonly Take Unseen = GeneratedMuscles.Take(2, 30);
    private static readonly float[][] Rows = FeatureExtractor.For(new([Seen]), WindowFeature.Named("rms"), 0.2).Rows(new([Seen]));
    private static readonly Lazy<Dictionary<string, double[]>> Expected = new(AskPython);

    [TestMethod]
    [DataRow("loglinear-published")]
    [DataRow("ols")]
    [DataRow("form1")]
    [DataRow("form5")]
    [DataRow("form6")]
    [DataRow("form8")]
    [DataRow("form9")]
    [DataRow("fos")]
    public void AnEnvelopeMethodAgreesWithSciPyFromTheEmgOn(string name) =>
        AssertClose(Expected.Value[name], GeneratedMuscles.Fit(name, Seen).Estimate(Seen), 1e-3);

    [TestMethod]
    [DataRow("svr-linear", 0.05)]
    [DataRow("svr-cubic", 0.05)]
    [DataRow("svr-rbf", 0.05)]
    [DataRow("gpr-matern", 1e-4)]
    [DataRow("gpr-exp", 1e-4)]
    public void AKernelMethodAgreesWithScikitLearn(string name, double tolerance)
    {
        static T[] Alternate<T>(T[] all, int first) => [.. all.Where((_, row) => row % 2 == first)];
        KernelSum sum = ((KernelMethod)MethodRegistry.Find(name)).Train(Alternate(Rows, 0), Alternate(Seen.Targets, 0), 2, 0.5);
        AssertClose(Expected.Value[name], sum.Predict(Alternate(Rows, 1)).Transposed()[0], tolerance);
    }

    [TestMethod]
    public void TheLassoAgreesWithScikitLearnAndDropsTheIdleMuscle()
    {
        double[][] columns = Array.ConvertAll(Rows, row => Array.ConvertAll(row, value => (double)value)).Transposed();
        double[] weights = new Lasso(columns).Fit(Seen.Targets.Transposed()[0], 0.5).Weights;
        AssertClose(Expected.Value["lasso"], weights, 1e-3);
        Assert.AreEqual(0, weights[^1], 0);
    }

    [TestMethod]
    public void TheTreesScoreAsScikitLearnsDo() =>
        Assert.AreEqual(Expected.Value["trees-published"][0], GeneratedMuscles.Fit("trees-published", Seen).R2(Unseen), 0.02);

    private static void AssertClose(double[] expected, double[] actual, double tolerance)
    {
        Assert.HasCount(expected.Length, actual);
        Assert.AreEqual(0, expected.Zip(actual, (one, other) => Math.Abs(one - other)).Max(), tolerance);
    }

    private static Dictionary<string, double[]> AskPython()
    {
        using var scratch = new Scratch();
        var features = FeatureExtractor.For(new([Seen]), WindowFeature.Hajian, 0.15);
        File.WriteAllText(scratch["input.json"], JsonSerializer.Serialize(new
        {
            emg = Seen.Signals.Emg,
            positions = Seen.Positions,
            angle = Seen.Positions.Select(at => Seen.Signals.Angle[at]),
            target = Seen.Targets.Transposed()[0],
            rows = Rows,
            features = features.Rows(new([Seen])),
            unseenFeatures = features.Rows(new([Unseen])),
            unseenTarget = Unseen.Targets.Transposed()[0],
        }));
        return JsonSerializer.Deserialize<Dictionary<string, double[]>>(Python.Run(Script, scratch["input.json"]));
    }
}
