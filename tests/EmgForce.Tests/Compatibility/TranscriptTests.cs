using System.Text.Json;
using EmgForce.Binary;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Link;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Link;
using EmgForce.Tests.Safety;

namespace EmgForce.Tests.Compatibility;

/// <summary>A release's client talks to today's firmware, booted from that release's flash, and today's client reads both.</summary>
[TestClass]
public sealed class TranscriptTests
{
    private const int FirstWithToken = 0x10, FirstTelemetry = 0x40, Reply = 0x80, TokenBytes = 4;

    private readonly MessageReader _fromBoard = NewReader();
    private readonly List<Message> _telemetry = [];
    private byte[] _token = new byte[TokenBytes];
    private int _sequence;

    [TestMethod]
    [DynamicData(nameof(Release.Versions), typeof(Release))]
    public void EveryRequestIsAnsweredAsItWas(string version)
    {
        using var release = new Release(version);
        var flash = new SimulatedStorage(release["flash"]);
        var board = new SimulatedBoard(Firmware.StoredBoard(flash), storage: flash);
        Assert.IsTrue(board.RunUntil(() => board.State() is DeviceState.Ready or DeviceState.Active, 8), board.Describe());

        // Each line is a whole frame, after the word for who sent it.
        Message[] frames =
            [.. File.ReadLines(release["link.txt"]).Select(line => NewReader().Feed(Convert.FromHexString(line.Split(' ')[1])).Single())];
        foreach ((Message request, Message old) in frames.Where(frame => frame.Type < FirstTelemetry)
            .Zip(frames.Where(frame => frame.Type >= Reply)))
        {
            Message now = Ask(board, request);
            Assert.AreEqual((old.Type, old.Result), (now.Type, now.Result), $"request {request.Sequence}");
            if (request.Type == (int)MessageType.Info)
            {
                Assert.AreEqual(Lasting(InfoDecoder.Read(old.Fields)), Lasting(InfoDecoder.Read(now.Fields)));
            }
            else
            {
                CollectionAssert.AreEqual(old.Payload[5..], now.Payload[5..old.Payload.Length], $"request {request.Sequence}");
            }

            board.Run(request.Type == (int)MessageType.Subscribe ? 1 : 0);
        }

        foreach (Message old in frames.Where(frame => frame.Type is >= FirstTelemetry and < Reply))
        {
            Assert.Contains(Lasting(old), _telemetry.Where(message => message.Type == old.Type).Select(Lasting));
        }
    }

    private static MessageReader NewReader() => new(1024, new ManagedChecksum());

    private static string Lasting(BoardInfo info) => JsonSerializer.Serialize(new object[]
    {
        info.Name, info.Profile, info.LinkIsolated, info.Baud, info.Channels, info.RateHz, info.MainsHz, info.FrontEnd.Chip, info.Imu,
        info.Limb, info.ActiveModel, info.PreviousModel, info.ModelSkipped, info.Status.Stopped, info.Status.BatteryMv,
    });

    private static string Lasting(Message message) =>
        new TelemetryDecoder().Read((MessageType)message.Type, new ByteReader(message.Payload, 0, message.Payload.Length)) switch
        {
            SampleBlock block =>
                $"{block.RateHz} {block.Counts.Length} {block.LeadOff.Max()} {Math.Round(block.Counts[0].Average() / 1e4)}",
            BoardStatus status => $"{status.Faults} {status.BatteryMv} {status.LimbHealth} {status.Commands.Length} {status.Levels.Length}",
            _ => throw new AssertFailedException($"Telemetry of type {message.Type} is no longer understood."),
        };

    /// <summary>Sends the old bytes with today's token, and asks anew where the protocol says to.</summary>
    private Message Ask(SimulatedBoard board, Message request)
    {
        for (int tries = 0; ; tries++, board.Run(0.1))
        {
            byte[] payload = request.Type < FirstWithToken ? request.Payload : [.. _token, .. request.Payload[TokenBytes..]];
            byte[] heard = new byte[4096];
            board.Link.Send(Frames.Of(request.Type, ++_sequence, payload, version: 1));
            Message reply = null;
            Assert.IsTrue(board.RunUntil(Hears, 5), $"No reply to request {request.Sequence}.");
            _token = reply.Token;
            if (reply.Result is not (Result.StaleToken or Result.Busy) || tries == 30)
            {
                return reply;
            }

            bool Hears()
            {
                List<Message> messages = _fromBoard.Feed(heard.AsSpan(0, board.Link.Receive(heard)));
                _telemetry.AddRange(messages.Where(message => message.Type < Reply));
                return (reply = messages.Find(message => message.Type >= Reply)) is not null;
            }
        }
    }
}
