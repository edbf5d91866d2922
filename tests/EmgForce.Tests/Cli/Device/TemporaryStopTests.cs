using System.Text.Json;
using EmgForce.Client;
using EmgForce.Control.Safety;
using EmgForce.Link;
using EmgForce.Tests.Bench.Client;
using EmgForce.Tests.Control.Linking;
using EmgForce.Tests.Link;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Cli.Device;

[TestClass]
public sealed class TemporaryStopTests
{
    [TestMethod]
    [DataRow("selftest", true)]
    [DataRow("selftest", false)]
    [DataRow("record", true)]
    [DataRow("record", false)]
    public void AStopMadeWhileACommandWorksOutlastsIt(string command, bool bySwitch)
    {
        using var desk = new Desk();
        string[] args = command == "record" ? [command, "--seconds", "10", "--no-cues", "-o", desk.Files["a.bdf"]] : [command];
        Task<Outcome> work = Task.Factory.StartNew(() => desk.Device(args), TaskCreationOptions.LongRunning);
        Desk.Await(() => desk.Server.Invoke(board => board.Device.Status.Stopped));
        if (bySwitch)
        {
            desk.Server.Invoke(board => board.Inject("stop@0+0.5"));
        }
        else
        {
            desk.Device("stop").Succeeded();
        }

        string said = work.Result.Error;
        JsonElement info = desk.Json("info");
        Assert.AreEqual(
            (bySwitch ? "stop_pressed" : "", !bySwitch),
            (string.Concat(info.GetProperty("latched_faults").EnumerateArray()), info.GetProperty("stopped").GetBoolean()));
        Assert.Contains(bySwitch ? "the stop input" : "the operator's stop", said);
        Assert.Contains("emgforce device arm", said);
        Assert.Contains(bySwitch ? "Cleared the latch of fault 3" : "Cleared the operator's stop", desk.Device("arm").Error);
    }

    [TestMethod]
    public void OnlyTheOutermostWorkResumesAndOnlyOnABoardThatCan()
    {
        LinkRig rig = new(), released = new();
        List<string> notes = [];
        using (var server = new RigServer(rig))
        using (BoardClient client = BoardClient.Open(server.Port))
        using (new TemporaryStop(client, notes.Add))
        {
            new TemporaryStop(client, notes.Add).Dispose();
            Assert.AreEqual(StopOwner.Program, client.Info().Status.StopOwner);
        }

        Assert.IsFalse(rig.Device.Status.Stopped);
        Assert.IsEmpty(notes);

        using (var server = new RigServer(released, reply => Frames.Of(reply.Type, reply.Sequence, AsReleased(reply))))
        using (BoardClient client = BoardClient.Open(server.Port))
        {
            new TemporaryStop(client, notes.Add).Dispose();
        }

        Assert.IsTrue(released.Device.Status.Stopped);
        Assert.Contains("newer firmware", notes.Single());
    }

    // Release 1.0.0's Info ends with a status that lacks the last 4 bytes, and has no trial (4) or radios (1) behind it.
    private static byte[] AsReleased(Message reply)
    {
        if (reply.Type != ((int)MessageType.Info | Protocol.ReplyBit))
        {
            return reply.Payload;
        }

        BoardStatus status = InfoDecoder.Read(reply.Fields).Status;
        int statusBytes = 15 + (4 * status.Estimates.Length) + (5 * status.Levels.Length);
        byte[] payload = reply.Payload[..^9];
        payload[^(statusBytes + 1)] = (byte)statusBytes;
        return payload;
    }
}
