using EmgForce.Control;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli.Device;

[TestClass]
public sealed class ConfigureTests
{
    [TestMethod]
    public void StoresAnEditedDescriptionButNotAnotherBoards()
    {
        using var desk = new Desk();
        BoardSetup Stored() => desk.Server.Invoke(board => Firmware.StoredBoard(board.Storage));
        desk.Device("configure", "--board", "s3-hbridge").FailedSaying("is devkit-servo, not s3-hbridge");
        Assert.IsNull(Stored());

        string source = Outcome.OfEmgforce("boards", "devkit-servo", "--source").Succeeded().Output;
        File.WriteAllText(desk.Files["mine.json"], source.Replace("\"mains_hz\": 50", "\"mains_hz\": 60"));
        desk.Device("configure", "--board", desk.Files["mine.json"]).Succeeded();
        Assert.AreEqual(60, Stored().FrontEnd.MainsHz);
        Assert.IsTrue(desk.Json("info").GetProperty("stopped").GetBoolean());
    }
}
