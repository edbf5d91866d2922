using System.Text.Json;
using EmgForce.Recordings;
using EmgForce.Research.Methods;
using EmgForce.Research.Methods.Features;
using EmgForce.Research.Selection;
using EmgForce.Tests.Support;
using EmgForce.Training.Selection;

namespace EmgForce.Tests.Research.Methods;

[TestClass]
public sealed class FeatureTests
{
    private const string Reference = """
        import json, sys
        import numpy as np
        from scipy import signal, stats
        emg = np.array(json.load(open(sys.argv[1])))
        level = np.sqrt((emg ** 2).mean(1))[:, None]
        whole = np.maximum(0, signal.lfilter(*signal.butter(2, 2, fs=1000), abs(emg)))
        x, e, n = emg[:, 750:900], whole[:, 750:900], 150
        d = np.diff(x)
        big = abs(d) >= 0.1 * level
        hz, psd = signal.periodogram(x, 1000, nfft=256)
        first = lambda rows: abs(np.linalg.eigh(np.cov(rows))[1][:, -1])
        i = np.arange(1, n + 1)
        out = {
            'rms': np.sqrt((x ** 2).mean(1)), 'wl': abs(d).sum(1), 'iemg': abs(x).sum(1), 'mav': abs(x).mean(1),
            'zc': ((x[:, 1:] * x[:, :-1] < 0) & big).sum(1),
            'ssc': ((d[:, 1:] * d[:, :-1] < 0) & (big[:, 1:] | big[:, :-1])).sum(1),
            'skewness': stats.skew(x, 1), 'kurtosis': stats.kurtosis(x, 1, fisher=False),
            'env-mean': e.mean(1), 'env-median': np.median(e, 1), 'env-max': e.max(1), 'env-sd': e.std(1, ddof=1),
            'mean-freq': psd @ hz / psd.sum(1), 'mean-power': psd.mean(1),
            'pc-time': first(e), 'pc-freq': first(abs(np.fft.rfft(signal.detrend(x, type='constant'), 256))),
            'damv': abs(d).mean(1), 'log-damv': np.log(abs(d).mean(1)), 'sd': x.std(1, ddof=1),
            'weighted-mav': (abs(x) * np.where((i >= n / 4) & (i <= 3 * n / 4), 1, 0.5)).mean(1),
            'root-sum': np.sqrt(abs(x)).sum(1), 'mad': stats.median_abs_deviation(x, 1), 'iqr': stats.iqr(x, 1),
            'mfl': np.log10(np.linalg.norm(d, axis=1)), 'v-order': np.cbrt((abs(x) ** 3).mean(1))}
        for k in range(5):
            out[f'hist{k + 1}'] = [np.histogram(row, [-99, -1, -0.25, 0.25, 1, 99])[0][k] / n for row in x / level]
        density = signal.periodogram(emg, 1000)[1].mean(1)
        out['pcr'] = density / density.max() / ((abs(np.corrcoef(emg)).sum(1) - 1) / 2)
        unit = signal.detrend(emg, type='constant').T
        unit /= np.linalg.norm(unit, axis=0)
        a, y = np.c_[unit[:, :2], np.full(1000, 1000 ** -0.5)], unit[:, 2]
        blocks = [np.arange(200 * k + (10 if k else 0), 200 * k + 200) for k in range(5)]
        error = 0
        for k, held in enumerate(blocks):
            rest = np.concatenate(blocks[:k] + blocks[k + 1:])
            w = np.linalg.lstsq(np.r_[a[rest], np.eye(3) * 1e-3 ** 0.5], np.r_[y[rest], 0, 0, 0], rcond=None)[0]
            error += ((a[held] @ w - y[held]) ** 2).sum()
        out['blocked'] = [error / (y[np.concatenate(blocks)] ** 2).sum()]
        print(json.dumps({name: [float(v) for v in values] for name, values in out.items()}))
        """;

    [TestMethod]
    public void EveryFeatureAndScoreAgreesWithSciPy()
    {
        float[][] emg = Noise();
        using var scratch = new Scratch();
        File.WriteAllText(scratch["emg.json"], JsonSerializer.Serialize(emg));
        var expected = JsonSerializer.Deserialize<Dictionary<string, double[]>>(Python.Run(Reference, scratch["emg.json"]));
        var actual = WindowFeature.All.ToDictionary(
            feature => feature.Name, feature => Row(emg, FeatureTable.Levels([emg]), feature).Select(value => (double)value).ToArray());
        actual["pcr"] = ChannelScores.Pcr(emg);
        float[][] unit = Array.ConvertAll(emg, Columns.Standardise);
        actual["blocked"] = [new RidgeValidation(unit[..2], unit[2..], folds: 5, gapRows: 10).ErrorOf([0, 1])];

        CollectionAssert.AreEquivalent(expected.Keys, actual.Keys);
        foreach ((string name, double[] values) in expected)
        {
            for (int channel = 0; channel < values.Length; channel++)
            {
                Assert.AreEqual(values[channel], actual[name][channel], 2e-4 * Math.Abs(values[channel]), $"{name} of channel {channel}");
            }
        }
    }

    [TestMethod]
    [DataRow(0f)]
    [DataRow(0.3f)]
    public void AFlatSignalHasFiniteFeaturesAndNoCrossingsOrTurns(float value)
    {
        float[][] flat = [[.. Enumerable.Repeat(value, 1000)]];
        float[] levels = FeatureTable.Levels([flat]);
        Assert.IsTrue(Row(flat, levels, WindowFeature.All).All(float.IsFinite));
        CollectionAssert.AreEqual(new float[2], Row(flat, levels, WindowFeature.Named("zc", "ssc")));
    }

    [TestMethod]
    public void AStoredExtractorUsesNoLaterSample()
    {
        var extractor = new FeatureExtractor(WindowFeature.All, 0.15, [1, 2, 3]);
        using var stream = new MemoryStream();
        extractor.Write(new BinaryWriter(stream));
        stream.Position = 0;
        var cut = new SignalSet(1000, Array.ConvertAll(Noise(), channel => channel[..601]));
        CollectionAssert.AreEqual(
            extractor.Rows(new SignalSet(1000, Noise()), [600])[0], FeatureExtractor.Read(new BinaryReader(stream)).Rows(cut, [600])[0]);
    }

    [TestMethod]
    public void TheMontageSubtractsNeighboursInOneUnit()
    {
        static Signal Electrode(string label, string unit, params float[] samples) => new(label, SignalRole.Emg, unit, 1000, samples);
        IReadOnlyList<Signal> pairs = Montage.SingleDifferential(
            new Recording("array", [Electrode("a", "uV", 5, 1), Electrode("b", "uV", 2, 4), Electrode("c", "mV", 1, 2)])).Signals;
        Assert.AreEqual("a - b: 3 -3; b - c: -998 -1996",
            string.Join("; ", pairs.Select(pair => $"{pair.Label}: {string.Join(' ', pair.Samples)}")));
    }

    private static float[] Row(float[][] emg, float[] levels, params WindowFeature[] features) =>
        FeatureTable.Of(emg, 1000, [900], 0.15, features, levels)[0];

    private static float[][] Noise()
    {
        var random = new Random(1);
        float[] Draw() =>
            [.. Enumerable.Range(0, 1000).Select(n => (float)((random.NextDouble() - random.NextDouble()) * (1 + (n / 300.0))))];
        float[] common = Draw();
        return [.. Enumerable.Range(1, 3).Select(gain => Draw().Zip(common, (own, shared) => (gain * own) + (2 * shared)).ToArray())];
    }
}
