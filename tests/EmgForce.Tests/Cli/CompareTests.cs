using System.Text.Json;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli;

[TestClass]
public sealed class CompareTests
{
    [TestMethod]
    public void ASavedDesktopModelScoresAsItWasComparedAndNoBoardTakesIt()
    {
        using var scratch = new Scratch();
        string train = Samples.Training.First(10).SaveAs(scratch["train.csv"]);
        string test = Samples.Training.First(8).SaveAs(scratch["test.csv"]);
        string model = scratch["model"];
        string[] layout = ["--muscles", "1-4/5-8", "--montage", "single-differential"];
        Outcome compared =
            Outcome.OfEmgforce(["compare", train, test, "--test", test, "--models", "form9,form1", "--json", .. layout]);
        JsonElement[] ranked = [.. Json(compared).GetProperty("models").EnumerateArray()];
        Assert.Contains("is held out", compared.Error);
        Assert.IsGreaterThan(ranked[1].GetProperty("r2").GetDouble(), ranked[0].GetProperty("r2").GetDouble());

        Outcome.OfEmgforce(["train", train, "-o", model, "--model", ranked[0].GetProperty("name").GetString()!, .. layout])
            .Succeeded();
        double evaluated = Json(Outcome.OfEmgforce("evaluate", model, test, "--json")).GetProperty("r2").GetDouble();
        Assert.AreEqual(ranked[0].GetProperty("r2").GetDouble(), evaluated, 1e-9);
        Assert.AreEqual(ranked[0].GetProperty("bytes").GetInt32(), new FileInfo(model).Length);
        Assert.Contains("desktop only", Outcome.OfEmgforce("inspect", model).Succeeded().Output);
        Outcome.OfEmgforce("run", model, test, "-o", scratch["log.csv"]).FailedSaying("desktop-only", "evaluate");

        byte[] bytes = File.ReadAllBytes(model);
        var random = new Random(1);
        for (int trial = 0; trial < 20; trial++)
        {
            int at = random.Next(8, bytes.Length);
            File.WriteAllBytes(model, trial % 2 == 0 ? bytes[..at] : [.. bytes[..at], (byte)~bytes[at], .. bytes[(at + 1)..]]);
            Outcome.OfEmgforce("inspect", model).FailedSaying("damaged");
        }
    }

    [TestMethod]
    public void FoldersAreSubjectsAndAddTheTestsAcrossThem()
    {
        using var scratch = new Scratch();
        string[] folders = [.. Enumerable.Range(6, 3).Select(seconds =>
        {
            string folder = Directory.CreateDirectory(scratch[$"s{seconds}"]).FullName;
            Samples.Training.First(seconds).SaveAs(Path.Combine(folder, "one.csv"));
            return folder;
        })];
        JsonElement result =
            Json(Outcome.OfEmgforce(["compare", .. folders, "--across-subjects", "--models", "form1,form9", "--json"]));
        Assert.AreEqual(3, result.GetProperty("models")[0].GetProperty("subjects").GetArrayLength());
        Assert.AreEqual(2, result.GetProperty("anova").GetProperty("error_df").GetInt32());
        Assert.AreEqual(2, result.GetProperty("friedman").GetProperty("mean_ranks").GetArrayLength());
        Outcome.OfEmgforce("compare", folders[0]).FailedSaying("one.csv", "--test");
        Outcome.OfEmgforce("compare", folders[0], "--test", folders[0]).FailedSaying("nothing to train on");
        Outcome.OfEmgforce("compare", folders[0], "--test", folders[1], "--muscles", "1-4/4-8").FailedSaying("twice");
    }

    [TestMethod]
    [DataRow("compare a.edf --models ols,best", "no method 'best'")]
    [DataRow("compare a.edf --window 5", "--window must be")]
    [DataRow("compare a --test b --across-subjects", "only one")]
    [DataRow("train a.edf -o m --model ols --channels 2", "--channels does not apply")]
    [DataRow("train a.edf -o m --muscles 1-2", "--muscles does not apply")]
    public void WrongUsageIsExplained(string line, string words)
    {
        var outcome = Outcome.OfEmgforce(line.Split(' '));
        Assert.AreEqual(2, outcome.Status);
        Assert.Contains(words, outcome.Error);
    }

    private static JsonElement Json(Outcome outcome) => JsonSerializer.Deserialize<JsonElement>(outcome.Succeeded().Output);
}
