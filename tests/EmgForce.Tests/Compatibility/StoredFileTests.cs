using System.Globalization;
using System.Text.Json;
using EmgForce.Bench.Page;
using EmgForce.Bench.Page.Wearers;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Compatibility;

/// <summary>What users stored with a release opens whole, and their scripts' commands and fields still work.</summary>
[TestClass]
public sealed class StoredFileTests
{
    [TestMethod]
    [DynamicData(nameof(Release.Versions), typeof(Release))]
    public void EveryModelGivesTheLogThatItGave(string version)
    {
        using var release = new Release(version);
        string[] models = Directory.GetFiles(release["models"], "*.emgm");
        Assert.IsNotEmpty(models);
        foreach (string model in models)
        {
            Outcome.OfEmgforce("run", model, release["recording.bdf"], "-o", release["now.csv"]).Succeeded();
            Dictionary<string, string[]> now = Columns(release["now.csv"]);
            foreach ((string name, string[] cells) in Columns(Path.ChangeExtension(model, ".csv")))
            {
                CollectionAssert.AreEqual(cells, now[name], $"{name} of {Path.GetFileName(model)}");
            }
        }
    }

    [TestMethod]
    [DynamicData(nameof(Release.Versions), typeof(Release))]
    public void EveryPrintedFieldIsStillPrinted(string version)
    {
        using var release = new Release(version);
        foreach (JsonElement run in JsonElement.Parse(File.ReadAllText(release["outputs.json"])).EnumerateArray())
        {
            string command = run.GetProperty("command").GetString();
            string[] words = [.. command.Split(' ').Select(word => Path.Exists(release[word]) ? release[word] : word)];
            string printed = Outcome.OfEmgforce(words).Succeeded().Output;
            Release.AssertKept(run.GetProperty("kinds"), JsonElement.Parse(printed), kindsOnly: true, command);
            Release.AssertKept(run.GetProperty("values"), JsonElement.Parse(printed), kindsOnly: false, command);
        }
    }

    [TestMethod]
    [DynamicData(nameof(Release.Versions), typeof(Release))]
    public void ADesktopModelScoresAsItDid(string version)
    {
        using var release = new Release(version);
        string printed = Outcome.OfEmgforce("evaluate", release["desktop-model"], release["recording.bdf"], "--json").Succeeded().Output;
        double old = double.Parse(File.ReadAllText(release["desktop-r2.txt"]), CultureInfo.InvariantCulture);
        Assert.AreEqual(old, JsonElement.Parse(printed).GetProperty("r2").GetDouble(), 1e-3);
    }

    [TestMethod]
    [DynamicData(nameof(Release.Versions), typeof(Release))]
    public void EveryCommandStillTakesItsOptions(string version)
    {
        using var release = new Release(version);
        foreach (string[] words in File.ReadLines(release["options.txt"]).Select(line => line.Split(' ')))
        {
            string[] command = [.. words.TakeWhile(word => word[0] != '-')];
            string[] help = Outcome.OfEmgforce([.. command, "--help"]).Succeeded().Output.Split([' ', ',', '\r', '\n']);
            Assert.IsEmpty(words.Except(help), string.Join(' ', command));
        }
    }

    [TestMethod]
    [DynamicData(nameof(Release.Versions), typeof(Release))]
    public void ABoardsDescriptionAndItsStoredFormAgree(string version)
    {
        using var release = new Release(version);
        BoardSetup stored = Firmware.StoredBoard(new SimulatedStorage(release["flash"]));
        CollectionAssert.AreEqual(BoardFile.Write(BoardCatalog.Load(release["board.json"]).Setup), BoardFile.Write(stored));
    }

    [TestMethod]
    [DynamicData(nameof(Release.Versions), typeof(Release))]
    public void AWearersFolderOpensWhole(string version)
    {
        using var release = new Release(version);
        var wearer = new WearerFolder(release["wearers"], WearerFolder.Names(release["wearers"]).Single());
        (string, object)[] files = [("wearer.json", wearer.Record), ("session.json", wearer.Session)];
        foreach ((string file, object read) in files)
        {
            string old = File.ReadAllText(Directory.GetFiles(Release.Original(version, "wearers"), file, SearchOption.AllDirectories)[0]);
            Release.AssertKept(
                JsonElement.Parse(old).GetProperty("content"), JsonElement.Parse(PageJson.Write(read)), kindsOnly: false, file);
        }

        Assert.AreEqual(wearer.Record.Model.Kind, wearer.LoadModel().Description.Kind);
    }

    private static Dictionary<string, string[]> Columns(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        return rows[0].Index().ToDictionary(column => column.Item, column => rows[1..].Select(row => row[column.Index]).ToArray());
    }
}
