using System.Globalization;
using System.Text.Json;
using EmgForce.Tests.Support;
using MathNet.Numerics.Statistics;

namespace EmgForce.Tests.Training;

/// <summary>The commands on real recordings, with <c>run</c>'s log judged by the published scoring script.</summary>
[TestClass]
public class RealRecordingTests
{
    private const string Judge = """
        import sys, numpy as np
        sys.path.insert(0, sys.argv[1])
        import scoring
        for recording, log in zip(sys.argv[2::2], sys.argv[3::2]):
            run, rows = scoring.load(recording), np.genfromtxt(log, delimiter=",", names=True)
            print(scoring.r2(run, rows["time_s"], np.column_stack([rows[name] for name in run.names])))
        """;

    private const string JudgeControl = """
        import json, sys, numpy as np
        sys.path.insert(0, sys.argv[1])
        import scoring
        run, rows = scoring.load(sys.argv[2]), np.genfromtxt(sys.argv[3], delimiter=",", names=True)
        print(json.dumps(scoring.control(run, rows["time_s"], np.column_stack([rows[name + "_command"] for name in run.names]))))
        """;

    [TestMethod]
    [DataRow("s01")]
    [DataRow("s03")]
    public void EvaluateScoresTheCommandsAsThePublishedScriptDoes(string subject)
    {
        using var scratch = new Scratch();
        string folder = Needs.Shared($"data/cuff/{subject}"), test = $"{folder}/test.edf", model = scratch["model"], log = scratch["log"];
        Outcome.OfEmgforce("train", $"{folder}/train-1.edf", "--model", "ridge", "-o", model).Succeeded();
        Outcome.OfEmgforce("run", model, test, "-o", log).Succeeded();
        using var evaluated = JsonDocument.Parse(Outcome.OfEmgforce("evaluate", model, test, "--json").Succeeded().Output);
        using var judged = JsonDocument.Parse(Python.Run(JudgeControl, Needs.Shared("tools"), test, log));
        JsonElement control = evaluated.RootElement.GetProperty("control");
        Assert.AreEqual(6, judged.RootElement.GetPropertyCount());
        foreach (JsonProperty figure in judged.RootElement.EnumerateObject())
        {
            Assert.AreEqual(figure.Value.GetDouble(), control.GetProperty(figure.Name).GetDouble(), 1e-6, figure.Name);
        }
    }

    [TestMethod]
    [DataRow("cuff", 0.507, 0.886)]
    [DataRow("cues", 0.382, 0.671)]
    [DataRow("grip", 0.763, 0.947)]
    [DataRow("arm-force", 0.818, 0.936)]
    [DataRow("armband", 0.823, 0.871)]
    [DataRow("ads1299", 0.200, 0.354)]
    public void ModelsMatchTheirBaselinesAndEvaluateAgreesWithRun(string set, double loglinearBaseline, double mlpBaseline)
    {
        Assert.IsGreaterThan(loglinearBaseline - 0.03, MedianR2(set, "loglinear"));

        // ads1299 is one short file with a failing electrode, on which small changes to the made-up examples move R² by 0.07.
        Assert.IsGreaterThan(mlpBaseline - (set == "ads1299" ? 0.04 : 0.01), MedianR2(set, "mlp"));
    }

    private static double MedianR2(string set, string kind)
    {
        using var scratch = new Scratch();
        List<string> pairs = [];
        List<double> evaluated = [];
        foreach (string folder in Directory.GetDirectories(Needs.Shared($"data/{set}")))
        {
            string test = Directory.GetFiles(folder, "test.*")[0], model = scratch["model"], log = scratch[Path.GetFileName(folder)];
            Outcome.OfEmgforce(["train", .. Directory.GetFiles(folder, "train-*").Order(), "--model", kind, "-o", model]).Succeeded();
            Outcome.OfEmgforce("run", model, test, "-o", log).Succeeded();
            using var json = JsonDocument.Parse(Outcome.OfEmgforce("evaluate", model, test, "--json").Succeeded().Output);
            evaluated.Add(json.RootElement.GetProperty("r2").GetDouble());
            string[] states = [.. File.ReadLines(log).Skip(1).Select(line => line.Split(','))
                .Where(row => double.Parse(row[0], CultureInfo.InvariantCulture) > 1).Select(row => row[1])];

            // The ads1299 file really does lose an electrode at its end; docs/safety.md has the evidence.
            Assert.IsGreaterThanOrEqualTo(set == "ads1299" ? 0.96
                : 0.98, states.Average(state => state == "active" ? 1.0 : 0), $"The quality checks cry wolf on {test}.");
            pairs.AddRange(test, log);
        }

        double[] judged = [.. Python.Run(Judge, [Needs.Shared("tools"), .. pairs]).Trim().Split('\n')
            .Select(line => double.Parse(line, CultureInfo.InvariantCulture))];
        Assert.IsLessThan(1e-6, judged.Zip(evaluated, (a, b) => Math.Abs(a - b)).Max());
        return judged.Median();
    }
}
