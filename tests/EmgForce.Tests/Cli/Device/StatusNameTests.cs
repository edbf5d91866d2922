using System.Text.Json;
using EmgForce.Cli;
using EmgForce.Client;
using EmgForce.Control.Calibration;
using EmgForce.Control.Safety;

namespace EmgForce.Tests.Cli.Device;

/// <summary>Scripts read these names, which come from internal properties and enums.</summary>
[TestClass]
public sealed class StatusNameTests
{
    [TestMethod]
    public void InfoAndMonitorNameTheRecalibrationAndWhyTheLimbIsHeld()
    {
        using var desk = new Desk();
        desk.Device("stop").Succeeded();
        string line = desk.Device("monitor", "--json", "--seconds", "1").Succeeded().Output.Split('\n')[0];
        string[] keys = ["routine", "outcome", "hold", "stopped_by", "driver"];
        foreach (JsonElement json in (JsonElement[])[desk.Json("info"), JsonElement.Parse(line)])
        {
            Assert.AreEqual("idle none stopped operator nobody", string.Join(' ', keys.Select(key => json.GetProperty(key))));
        }
    }

    [TestMethod]
    public void TheirValuesStayAsTheyAre()
    {
        Assert.AreEqual("idle warning settling showing computing saving undoing signalling", Names<RecalibrationPhase>());
        Assert.AreEqual(
            "none improved undone not_better not_followed poor_contact interrupted not_possible", Names<RecalibrationOutcome>());
        Assert.AreEqual(
            "none fault stopped recalibration release_button settling no_model saving awaiting_rest knock hum lead_off late_samples "
                + "interference noise unfamiliar_activity clench cuff_moved",
            Names<HoldReason>());
        Assert.AreEqual("nobody operator lapsed_trial program", Names<StopOwner>());
        Assert.AreEqual("nobody wearer release_button jog cue", Names<Driver>());
    }

    [TestMethod]
    public void NoPauseReadsAsActive()
    {
        var armed = new BoardStatus(0, DeviceState.Active, 0, 0, false, false, 0, default, [], [], [], []);
        foreach (HoldReason reason in Enum.GetValues<HoldReason>().Where(reason => reason >= HoldReason.Knock))
        {
            Assert.StartsWith("paused: ", Wording.State(armed with { Hold = reason }));
        }
    }

    private static string Names<T>()
        where T : struct, Enum => string.Join(' ', Enum.GetValues<T>().Select(value => Terminal.JsonLine(value).Trim('"')));
}
