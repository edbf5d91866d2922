using EmgForce.Bench.Guidance;
using EmgForce.Bench.Page.Wearers;
using EmgForce.Recordings;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Bench.Page;

[TestClass]
public sealed class WearerFolderTests
{
    // Version 1 of both files. Every later release must read them, so they never change.
    private const string Wearer = """
        {"version": 1, "content": {"name": "Ana", "session": 1,
          "model": {"number": 2, "kind": "mlp", "tuning": {"speed": 1.5, "deadBand": 0.14}, "stale": true,
            "scores": [{"dof": "grasp", "r2": 0.85, "word": "good"}], "confusions": [{"text": "a", "advice": "b"}], "notes": ["c"]},
          "reach": {"targets": 12, "reached": 9, "completionRate": 0.75, "throughputBitsPerS": 1.1, "pathEfficiency": 0.8,
            "overshoots": 0.25},
          "placement": {"id": 7, "replaced": 6, "kept": false, "model": 2, "tuning": {"speed": 1, "deadBand": 0.14}}}}
        """;

    private const string Session = """
        {"version": 1, "content": {"motions": ["grasp"], "postures": ["arm down"], "rounds": 3, "forcePort": "COM4",
          "verdicts": {"5": {"flaws": [{"kind": "liftedElectrode", "text": "d"}], "restUv": [2.5], "isGood": false, "text": "d"}}}}
        """;

    [TestMethod]
    public void TheFirstReleasesFilesAreRead()
    {
        using var scratch = new Scratch();
        WearerFolder folder = Open(scratch, Wearer, Session);
        (WearerRecord record, ModelNotes model) = (folder.Record, folder.RequireModel());
        Assert.AreEqual((2, new Tuning(1.5, 0.14), true), (model.Number, model.Tuning, model.Stale));
        Assert.AreEqual((new DofScore("grasp", 0.85), new Confusion("a", "b")), (model.Scores.Single(), model.Confusions.Single()));
        Assert.AreEqual(new(12, 9, 0.75, 1.1, 0.8, 0.25), record.Reach);
        Assert.AreEqual(new(7, 6, false, 2, new Tuning(1, 0.14)), record.Deployment);
        Assert.AreEqual(("COM4", "arm down"), (folder.Session!.ForcePort, folder.Session.Postures.Single()));
        Assert.AreEqual(new Flaw(FlawKind.LiftedElectrode, "d"), folder.Session.Verdicts[5].Flaws.Single());
    }

    [TestMethod]
    [DataRow("\"version\": 1, \"content\"", "\"version\": 2, \"other\"", "wearer.json is from another release")]
    [DataRow("\"version\": 1,", "", "wearer.json is damaged")]
    [DataRow("\"content\":", "\"content\": null, \"other\":", "wearer.json is damaged")]
    [DataRow("1.5", "15", "wearer.json is damaged")]
    [DataRow("\"rounds\": 3", "\"rounds\": 0", "session.json is damaged")]
    [DataRow("[\"grasp\"]", "[null]", "session.json is damaged")]
    [DataRow("\"5\"", "\"6\"", "session.json is damaged")]
    [DataRow("\"flaws\": [", "\"flaws\": [null, ", "session.json is damaged")]
    public void OtherFilesAreRefusedByName(string sound, string unsound, string message)
    {
        using var scratch = new Scratch();
        Assert.Contains(message, Assert.Throws<InputException>(() => Open(
            scratch, Wearer.Replace(sound, unsound, StringComparison.Ordinal),
            Session.Replace(sound, unsound, StringComparison.Ordinal))).Message);
    }

    private static WearerFolder Open(Scratch scratch, string wearer, string session)
    {
        string folder = scratch["ana-24d4b96f"];
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(Path.Combine(folder, "session-001")).FullName, "session.json"), session);
        File.WriteAllText(Path.Combine(folder, "wearer.json"), wearer);
        return new WearerFolder(scratch.Folder, "Ana");
    }
}
