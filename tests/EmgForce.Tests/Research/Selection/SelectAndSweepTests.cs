using System.Text.Json.Nodes;
using System.Xml.Linq;
using EmgForce.Recordings;
using EmgForce.Research.Methods;
using EmgForce.Research.Selection;
using EmgForce.Tests.Support;
using EmgForce.Training;

namespace EmgForce.Tests.Research.Selection;

[TestClass]
public sealed class SelectAndSweepTests
{
    /// <summary>Synthetic: 'b' alone follows the force, and is the strongest. The others are noise, or flat.</summary>
    private static readonly Recording Planted = Plant();

    [TestMethod]
    public void EveryMethodFindsThePlantedChannel()
    {
        foreach (string method in Selector.Methods)
        {
            var options = new SelectOptions(method) { Count = 1, OfChannels = true };
            Assert.AreEqual("b", Selector.Select([Planted], options, Samples.Ignore).Selection.Channels.Single(), method);
        }
    }

    [TestMethod]
    public void EachMuscleKeepsItsBestChannel()
    {
        var options = new SelectOptions("pcr") { Count = 2, Signals = new MethodOptions { Muscles = ["a,b", "flat,d"] } };
        Assert.AreEqual("b d", string.Join(' ', Selector.Select([Planted], options, Samples.Ignore).Selection.Channels));
    }

    [TestMethod]
    [DataRow("msfs")]
    [DataRow("forward")]
    [DataRow("lasso")]
    [DataRow("trees")]
    public void TheChosenFeaturesExplainTheForce(string method)
    {
        SelectionResult result = Selector.Select([Planted], new SelectOptions(method), Samples.Ignore);
        Assert.IsLessThan(0.1, result.Choices[^1].Score);
        Assert.IsLessThan(25, result.Selection.Features.Length);
    }

    [TestMethod]
    public void MsfsCrossesARiseThatStopsForwardSelection()
    {
        double[] errors = [0.5, 0.55, 0.3, 0.35, 0.4, 0.1];
        Assert.HasCount(1, ForwardSearch.Run(6, set => errors[set.Length - 1], patience: 1, null, 6));
        Assert.HasCount(3, ForwardSearch.Run(6, set => errors[set.Length - 1], patience: 2, null, 6));
    }

    [TestMethod]
    public void TrainAndCompareTakeWhatSelectWrote()
    {
        using var scratch = new Scratch();
        string file = Planted.SaveAs(scratch["arm.csv"]), chosen = scratch["chosen.json"], model = scratch["arm.emgm"];
        Outcome.OfEmgforce("select", file, "--method", "validation", "--count", "1", "-o", chosen).Succeeded();
        Outcome.OfEmgforce("train", file, "--model", "ridge", "--selection", chosen, "-o", model).Succeeded();
        Assert.AreEqual("b", TrainedModel.Load(model).Description.Channels.Single().Label);

        new SelectionFile(1, null, ["b"], ["skewness"]).Save(chosen);
        Outcome compared = Outcome.OfEmgforce(
            "compare", file, "--test", Plant(2).SaveAs(scratch["test.csv"]), "--models", $"ridge,{Sweep.DefaultModel}",
            "--selection", chosen, "--json").Succeeded();
        Assert.Contains("board", compared.Error);
        var r2 = JsonNode.Parse(compared.Output)["models"].AsArray().ToDictionary(one => (string)one["name"], one => (double)one["r2"]);
        Assert.IsGreaterThan(0.8, r2["ridge"]);
        Assert.IsLessThan(0.3, r2[Sweep.DefaultModel], "Skewness says nothing of force.");

        Outcome.OfEmgforce("select", file, "--method", "pcr", "--count", "5").FailedSaying("4 EMG channel");
        Outcome.OfEmgforce("select", file, "--method", "pcr", "-o", file).FailedSaying("also an input");
    }

    [TestMethod]
    [DataRow("[1]", "not a selection")]
    [DataRow("""{"version": 1, "channels": []}""", "not a selection")]
    [DataRow("""{"version": 1, "channels": [null]}""", "not a selection")]
    [DataRow("""{"version": 2, "channels": ["b"]}""", "newer")]
    [DataRow("""{"version": 1, "features": ["luck"]}""", "'luck'")]
    [DataRow("""{"version": 1, "channels": ["z"]}""", "no EMG channel 'z'")]
    public void ABadSelectionIsExplained(string json, string words)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["chosen.json"], json);
        Assert.Contains(words, Assert.Throws<InputException>(() => SelectionFile.Load(scratch["chosen.json"]).Apply(Planted)).Message);
    }

    [TestMethod]
    [DataRow("window", 7)]
    [DataRow("channels", 4)]
    [DataRow("features", 6)]
    public void ASweepScoresAndPlotsEverySetting(string over, int settings)
    {
        using var scratch = new Scratch();
        string json =
            Outcome.OfEmgforce("sweep", Planted.SaveAs(scratch["arm.csv"]), "--over", over, "--json", "--plot", scratch["plot.svg"])
            .Succeeded().Output;
        double[] r2 = [.. JsonNode.Parse(json)["points"].AsArray().Select(point => (double)point["r2"])];
        Assert.HasCount(settings, r2.Distinct());
        Assert.IsGreaterThan(0.6, r2.Min());
        Assert.Contains("R²", XDocument.Load(scratch["plot.svg"]).Root.Value);
    }

    [TestMethod]
    [DataRow("mlp")]
    [DataRow("ols")]
    public void ASweepOfWhatTheModelIgnoresIsRefused(string model) => Assert.Contains(
        "makes no difference",
        Assert.Throws<InputException>(() => new Sweep([], Planted, model, new(), Samples.Ignore).Run(SweepAxis.Window)).Message);

    private static Recording Plant(int seed = 1)
    {
        var random = new Random(seed);
        float[] force = [.. Enumerable.Range(0, 8000).Select(n => (float)(1 - Math.Cos(n * Math.PI / 1000)))];
        Signal Emg(string label, Func<float, float> level) =>
            new(label, SignalRole.Emg, "uV", 500, Array.ConvertAll(force, now => level(now) * (random.NextSingle() - 0.5f)));
        return new Recording("planted", [
            Emg("a", _ => 40), Emg("b", now => 10 + (300 * now)), Emg("flat", _ => 0), Emg("d", _ => 40),
            new Signal("force", SignalRole.Target, "N", 500, force)]);
    }
}
