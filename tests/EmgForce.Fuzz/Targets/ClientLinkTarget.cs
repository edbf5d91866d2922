using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Link;
using EmgForce.Tests.Control.Linking;
using EmgForce.Tests.Link;
using EmgForce.Training;

namespace EmgForce.Fuzz.Targets;

/// <summary>The real client against a <see cref="ScriptedBoard"/>. The first step's kind chooses what the client asks for.</summary>
internal sealed class ClientLinkTarget() : Target("link-client", "EmgForce.Client")
{
    private const string Port = "scripted";

    private static readonly Lazy<TrainedModel> Model = new(() => LinkModels.Make());

    private static readonly Action<BoardClient>[] Requests =
    [
        client => Check(client.Info().Status),
        client => _ = client.Log().Select(Wording.Of).ToList(),
        client => client.ReadDescription(),
        client => client.ReadModel(),
        client => client.ReadBoard(),
        client => client.Rollback(),
        client => client.Subscribe(samples: true),
    ];

    public override IEnumerable<byte[]> Seeds()
    {
        LinkRig rig = LinkRig.Stopped(LinkModels.Board(imuInputs: 6));
        rig.Deploy(Model.Value);
        rig.Hardware.LiftedMask = 1;
        rig.Order(MessageType.Arm);
        rig.Run(2);
        byte[] Reply(MessageType type, params byte[] fields) => [ScriptedBoard.Reply, .. rig.Ask(type, fields).Payload];
        IEnumerable<byte[]> Parts(byte[] file) => file.Chunk(Protocol.ChunkBytes).Select(chunk =>
            (byte[])[ScriptedBoard.Reply, .. new byte[5], .. BitConverter.GetBytes(file.Length), (byte)chunk.Length, .. chunk]);

        yield return Script.Of([0], Reply(MessageType.Info));
        yield return Script.Of([1], [ScriptedBoard.Noise, .. Frames.Of(0x41, 1, [1])], Reply(MessageType.Log));
        yield return Script.Of([[2], .. Parts(Model.Value.Model.Description)]);
        yield return Script.Of([[3], .. Parts(Model.Value.Bytes)]);
        yield return Script.Of([[4], .. Parts(BoardFile.Write(LinkModels.Board()))]);
        yield return Script.Of([5], [ScriptedBoard.Reply, (byte)Result.Refused, 0, 0, 0, 0, 2, .. "no"u8]);
        byte[] subscribed = Reply(MessageType.Subscribe, 3, 1);
        rig.Run(0.2);
        IEnumerable<Message> telemetry = rig.Heard.Where(message => message.Type < Protocol.ReplyBit).Take(4);
        yield return Script.Of([[6], .. telemetry.Select(message => (byte[])[(byte)message.Type, .. message.Payload]), subscribed]);
    }

    // These run on several threads, whose blocks would pair up by chance.
    public override bool IsGuidedBy(string typeName) => !new[] { typeof(Wire), typeof(Connection), typeof(TelemetryQueue) }
        .Any(type => typeName.StartsWith(type.FullName, StringComparison.Ordinal));

    public override bool Accepts(byte[] input, string path)
    {
        List<(int Kind, byte[] Bytes)> steps = Script.Steps(input);
        using var client = new BoardClient(new ScriptedBoard(steps.Skip(1)), Port);
        bool answered = Passes(Port, () => Requests[steps.FirstOrDefault().Kind % Requests.Length](client));
        client.Heard += Check;
        Passes(Port, client.SkipWaiting);
        return answered;
    }

    private static void Check(Telemetry telemetry)
    {
        if (telemetry is BoardStatus status)
        {
            Assert.IsNotEmpty(Wording.State(status) + string.Concat(Wording.Troubles(status)) + Wording.Of(status.Routine, status.Outcome));
        }
        else if (telemetry is SampleBlock block)
        {
            Assert.IsTrue(block.Missing >= 0 && block.RateHz > 0 && block.Counts.All(channel => channel.Length == block.Length));
        }
    }
}
