using System.Text.Json.Nodes;
using EmgForce.Recordings;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli;

[TestClass]
public sealed class InspectTests
{
    [TestMethod]
    public void JsonGoesToOutputAndNotesToError()
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["a.csv"], "a (mV),b,c,note\n1.5,0,0,x\n-2,NaN,1,y\n");

        Outcome outcome = Outcome.OfEmgforce("inspect", "--target", "b,c", scratch["a.csv"], "--rate", "500", "--json");

        JsonNode signals = JsonNode.Parse(outcome.Succeeded().Output)["signals"];
        Assert.AreEqual(
            """{"label":"a","role":"emg","unit":"mV","rate_hz":500,"samples":2,"min":-2,"max":1.5}""",
            signals[0].ToJsonString());
        Assert.AreEqual("target", (string)signals[2]["role"]);
        Assert.IsNull(signals[3]["min"]);
        Assert.Contains("a.csv: 'b' lacks 1 of 2 values", outcome.Error);
    }

    [TestMethod]
    public void InterferenceIsNamedWithItsFrequencyAndWithThePauseThatItCauses()
    {
        using var scratch = new Scratch();
        string model = scratch["a.emgm"];
        Samples.Trained("mlp").Model.Save(model);
        string path = Samples.Test.First(20).With(SignalRole.Emg, signal => signal.Map((value, n) =>
            value + (n < 10 * signal.RateHz ? 0 : (float)(300 * double.SinPi(2 * 87 * n / signal.RateHz))))).SaveAs(scratch["a.bdf"]);

        JsonNode inspected = JsonNode.Parse(Outcome.OfEmgforce("inspect", path, "--model", model, "--json").Succeeded().Output);
        Assert.AreEqual(87, (double)inspected["health"].AsArray().Single(each => (string)each["kind"] == "interference")["frequency_hz"]);
        Assert.AreEqual("interference", (string)inspected["pauses"][0]["reason"], $"{inspected["pauses"]}");
        Assert.IsInRange(0.25, 0.52, (double)inspected["pauses"][0]["share"]);

        Outcome evaluated = Outcome.OfEmgforce("evaluate", model, path).Succeeded();
        Assert.Contains("paused: electrical", evaluated.Output);
        Assert.Contains("a tone at 87 Hz", evaluated.Error);
    }

    [TestMethod]
    [DataRow("", "is empty")]
    [DataRow("\u0001\u0002\u0003\u0004", "binary file")]
    [DataRow("PK\u0003\u0004", "spreadsheet")]
    [DataRow("Dear reader,\nhello.", "no rows of numbers")]
    public void NamesAWrongKindOfFile(string content, string words)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["a.edf"], content);

        Outcome.OfEmgforce("inspect", scratch["a.edf"]).FailedSaying("a.edf", words);
    }

    [TestMethod]
    public void NamesAMissingFileAndAFolder()
    {
        using var scratch = new Scratch();

        Outcome.OfEmgforce("inspect", scratch["a.edf"]).FailedSaying("a.edf does not exist");
        Outcome.OfEmgforce("inspect", scratch.Folder).FailedSaying("is a folder");
    }

    [TestMethod]
    [DataRow("0")]
    [DataRow("NaN")]
    [DataRow("1,000")]
    public void ABadRateIsWrongUsage(string rate) =>
        Assert.AreEqual(2, Outcome.OfEmgforce("inspect", "a.csv", "--rate", rate).Status);
}
