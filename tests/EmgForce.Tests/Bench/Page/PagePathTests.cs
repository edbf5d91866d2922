using System.Net;
using System.Text.Json.Nodes;
using EmgForce.Training;

namespace EmgForce.Tests.Bench.Page;

[TestClass]
public sealed class PagePathTests
{
    private const string Name = "<b>x</b>/../y";

    // Many of these come from the names of properties, so a rename would lose one.
    private const string ReleasedFields = """
        version revision simulated busy progress error wearer.name wearer.folder wearers link.status link.port link.ports link.question
        board.name board.channels board.rateHz board.dofs board.state board.stopped board.troubles
        selfTest.step selfTest.verdict selfTest.expected selfTest.actual selfTest.cause
        electrodes.number electrodes.good electrodes.condition electrodes.text electrodes.cure choices.motions choices.postures
        session.motions session.postures session.rounds session.forcePort session.secondsLeft session.canTrain
        session.repetitions.id session.repetitions.round session.repetitions.motion session.repetitions.direction
        session.repetitions.peak session.repetitions.posture session.repetitions.label session.repetitions.status
        session.repetitions.problem model.kind model.file model.speed model.deadBand model.stale model.scores.dof model.scores.r2
        model.scores.word model.confusions model.notes trying reach.targets reach.completionRate reach.throughput
        reach.pathEfficiency reach.overshoots deployment.deployed deployment.canUndo
        """;

    private static readonly string[] TwoMotions = ["flexion", "grasp"];

    [TestMethod]
    public async Task FromElectrodesOnToADeployedModelThroughEveryMishap()
    {
        await using PageRig rig = await PageRig.Start();
        await rig.Do("wearer", new { name = Name });
        JsonNode state = await rig.Do("connect");
        Assert.IsFalse(state["selfTest"]!.AsArray().Any(step => (string?)step!["verdict"] == "fail"), $"{state["selfTest"]}");
        Assert.AreEqual(rig.Folder, Path.GetDirectoryName((string)state["wearer"]!["folder"]!));
        Assert.HasCount(8, (await rig.Until(live => live["spectrum"] is not null, "live"))["traces"]!["max"]!.AsArray());

        await Record(rig);
        await rig.Post("train");
        await rig.Post("stop");
        await rig.Idle();
        state = await rig.Do("train");
        Assert.IsTrue(state["model"]!["scores"]!.AsArray().All(score => (double)score!["r2"]! > 0.6), $"{state["model"]}");
        Assert.Contains("round 3", (string)state["model"]!["notes"]![0]!);

        await Try(rig);
        Assert.IsEmpty(ReleasedFields.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Except(Fields(await rig.Idle())));
        await DeployAndUndo(rig, (string)state["model"]!["file"]!);
        await LeaveATrial(rig);
        await AddDailyActivity(rig);

        string[] files = Directory.GetFiles(rig.Folder, "*", SearchOption.AllDirectories);
        CollectionAssert.AreEquivalent((string[])[".bdf", ".emgm", ".json"], files.Select(Path.GetExtension).Distinct().ToArray());
        Assert.IsTrue(files.Where(file => Path.GetExtension(file) == ".json")
            .All(file => (int?)JsonNode.Parse(File.ReadAllText(file))!["version"] == 1));
    }

    private static IEnumerable<string> Fields(JsonNode node) => node switch
    {
        JsonArray items => items.SelectMany(Fields),
        JsonObject fields => fields.SelectMany(field => Fields(field.Value).Select(inner => $"{field.Key}.{inner}").Append(field.Key)),
        _ => [],
    };

    private static int Count(JsonNode state, string status) =>
        state["session"]!["repetitions"]!.AsArray().Count(repetition => (string?)repetition!["status"] == status);

    private static async Task Record(PageRig rig)
    {
        await rig.Do("plan", new { motions = TwoMotions });
        await rig.Post("still", expected: HttpStatusCode.Conflict);
        await rig.Post("fault", new { name = "electrode-off:3" });
        await rig.Until(now => (string?)now["electrodes"]![2]!["text"] == "Electrode 3 has lifted");
        JsonNode state = await rig.Do("record", new { repetition = 0 });
        Assert.Contains("Electrode 3 has lifted", (string)state["session"]!["repetitions"]![0]!["problem"]!);
        await rig.Post("fault", new { name = "clear" });

        await rig.Post("record");
        await rig.Until(now => Count(now, "good") >= 1);
        await rig.Post("train", expected: HttpStatusCode.Conflict);
        await rig.Post("cable", new { plugged = false });
        state = await rig.Idle();
        Assert.AreEqual("lost", (string?)state["link"]!["status"]);
        Assert.IsGreaterThan(0, Count(state, "waiting"));
        Assert.HasCount(24 - Count(state, "waiting"), Directory.GetFiles(rig.Folder, "*.bdf", SearchOption.AllDirectories));

        await rig.Post("cable", new { plugged = true });
        await rig.Do("connect");
        await rig.Post("record");
        await rig.Until(live => live["cue"] is not null, "live");
        await rig.Post("stop");
        Assert.IsGreaterThan(0, Count(await rig.Idle(), "waiting"));
        state = await rig.Do("record");

        // Now and then the synthetic wearer is flagged too, and is asked again as a real one would be.
        for (int redone = 0; redone < 4 && Count(state, "poor") > 0; redone++)
        {
            JsonNode poor = state["session"]!["repetitions"]!.AsArray().First(each => (string?)each!["status"] == "poor")!;
            state = await rig.Do("record", new { repetition = (int)poor["id"]! });
        }

        Assert.AreEqual(24, Count(state, "good"), string.Concat(
            state["session"]!["repetitions"]!.AsArray().Select(repetition => (string?)repetition!["problem"])));
    }

    private static async Task AddDailyActivity(PageRig rig)
    {
        Assert.AreEqual("waiting", (string?)(await rig.Idle())["still"]!["status"]);
        JsonNode state = await rig.Do("still");
        Assert.AreEqual("recorded", (string?)state["still"]!["status"]);
        Assert.IsTrue((bool)state["model"]!["stale"]!);
        state = await rig.Do("train");
        Assert.Contains("daily activity", $"{state["model"]!["notes"]}");
    }

    private static async Task Try(PageRig rig)
    {
        Assert.IsTrue((bool)(await rig.Do("try"))["trying"]!);
        await rig.Until(live => live["hand"]!.AsArray().Any(joint => Math.Abs((double)joint!["position"]!) > 0.2), "live");
        JsonNode state = await rig.Do("reach", new { targets = 4 });
        Assert.IsGreaterThanOrEqualTo(0.5, (double)state["reach"]!["completionRate"]!);

        await rig.Post("reach");
        state = await rig.Post("stop");
        Assert.IsTrue((bool)state["board"]!["stopped"]!);
        await rig.Idle();
        Assert.IsFalse((bool)(await rig.Do("shape", new { deadBand = 0.15 }))["trying"]!, "a slider must not undo a stop");
    }

    private static async Task LeaveATrial(PageRig rig)
    {
        Assert.IsTrue((bool)(await rig.Do("shape", new { speed = 0.5 }))["deployment"]!["canUndo"]!);
        await rig.Do("wearer", new { name = "Another" });
        JsonNode state = await rig.Do("wearer", new { name = Name });
        Assert.IsFalse((bool)state["deployment"]!["canUndo"]!, "the trial stayed on the board");
        Assert.IsTrue((bool)state["board"]!["stopped"]!);
    }

    private static async Task DeployAndUndo(PageRig rig, string file)
    {
        static (bool, bool) Deployment(JsonNode state) =>
            ((bool)state["deployment"]!["deployed"]!, (bool)state["deployment"]!["canUndo"]!);

        Assert.AreEqual((true, false), Deployment(await rig.Do("deploy")));
        await rig.Do("acknowledge", new { name = "stop" });
        int gain = TrainedModel.Load(file).Model.Shaping[0].Gain;
        await rig.Post("shape", new { speed = 9 }, HttpStatusCode.BadRequest);
        await rig.Do("shape", new { speed = 0.5 });
        Assert.AreEqual((false, true), Deployment(await rig.Do("shape", new { speed = 2 })));
        Assert.AreEqual(2 * gain, TrainedModel.Load(file).Model.Shaping[0].Gain, delta: 1);
        await rig.Do("deploy");

        await rig.Restart();
        Assert.AreEqual(Name, (string?)(await rig.Idle())["wearers"]![0]);
        await rig.Do("wearer", new { name = Name });
        JsonNode state = await rig.Do("connect");
        Assert.AreEqual((24, (true, true)), (Count(state, "good"), Deployment(state)));
        Assert.AreEqual((false, false), Deployment(await rig.Do("undo")));

        // The board has the first deployment again, not the trial that came between.
        await rig.Do("shape", new { speed = 1 });
        Assert.AreEqual((true, false), Deployment(await rig.Do("try")));
    }
}
