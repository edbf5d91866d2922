using EmgForce.Fuzz.Targets;
using EmgForce.Recordings;
using EmgForce.Research.Methods;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Research.Methods;

/// <summary>Files whose checksum is right and whose contents are not.</summary>
[TestClass]
public sealed class DesktopModelFileTests
{
    private static readonly Lazy<byte[]> Sound = new(() => DesktopModelTarget.Seed("fos"));

    private static readonly Dictionary<string, Func<Conditioning, Conditioning>> Faults = new()
    {
        ["no notch"] = about => about with { NotchesHz = [] },
        ["no rate"] = about => about with { RateHz = 0 },
        ["endless rate"] = about => about with { RateHz = 1e9 },
        ["null channel"] = about => about with { Channels = [null, null] },
        ["null muscle"] = about => about with { Muscles = [null] },
        ["absent electrode"] = about => about with { Muscles = [[0], [2]] },
        ["no neighbour"] = about => about with { SingleDifferential = true },
        ["more targets"] = about => about with { Targets = [.. about.Targets, new("more", "N")] },
        ["negative axes"] = about => about with { ImuAxes = -1 },
    };

    public static IEnumerable<string> Names => Faults.Keys;

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void ConditioningThatDoesNotFitIsRefused(string fault)
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["model"], Sound.Value);
        DesktopModel model = DesktopModelFile.Load(scratch["model"]);
        DesktopModelFile.Save(new DesktopModel(model.Kind, Faults[fault](model.Conditioning), model.Fitted), scratch["spoilt"]);
        Assert.Contains("do not fit", Assert.ThrowsExactly<InputException>(() => DesktopModelFile.Load(scratch["spoilt"])).Message);
    }

    [TestMethod]
    [DataRow("fos")]
    [DataRow("mlp-published")]
    [DataRow("lstm")]
    [DataRow("trees-published")]
    public void FalseNumbersAreRefusedOrGiveFiniteEstimates(string kind)
    {
        using var scratch = new Scratch();
        var target = new DesktopModelTarget();
        byte[] sound = DesktopModelTarget.Seed(kind);
        int first = sound.AsSpan(0, 400).LastIndexOf("\"gain\""u8), end = Math.Min(sound.Length, first + (Needs.FullChecks ? 5000 : 260));
        int refused = 0;
        for (int at = first; at < end; at++)
        {
            byte[] file = [.. sound];
            file[at] = 0x45;
            target.Mend(file);
            refused += target.Accepts(file, scratch["model"]) ? 0 : 1;
        }

        Assert.IsInRange(1, end - first - 1, refused);
    }
}
