using EmgForce.Binary;
using EmgForce.Client;
using EmgForce.Control.Storage;
using EmgForce.Link;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Link;
using EmgForce.Training;

namespace EmgForce.Tests.Nano;

/// <summary>The desktop's end of a simulated board's link, in virtual time, so that every run is the same.</summary>
internal sealed class ScriptedClient(SimulatedBoard board)
{
    private const int MostTries = 50;

    private readonly MessageReader _reader = new(Protocol.MaxPayload, new ManagedChecksum());
    private readonly TelemetryDecoder _decoder = new();
    private readonly byte[] _buffer = new byte[1 << 16];
    private byte[] _token = new byte[Protocol.TokenBytes];
    private int _sequence;

    public List<Telemetry> Telemetry { get; } = [];

    public void Ask(MessageType type, params byte[] fields)
    {
        Message reply = Exchange(type, fields);
        for (int tries = 0; reply.Result is Result.Busy or Result.StaleToken && tries < MostTries; tries++)
        {
            board.Run(0.1);
            reply = Exchange(type, fields);
        }

        Assert.AreEqual(Result.Done, reply.Result, $"{type}: {System.Text.Encoding.ASCII.GetString(reply.Payload)}");
    }

    public void Deploy(TrainedModel model, int[] limbDofs)
    {
        const int Force = 1;
        var details = new ByteWriter();
        details.WriteByte(Force);
        ModelNeeds.Of(model.Model, limbDofs).Write(details);
        byte[] file = model.Bytes;
        Ask(MessageType.Begin, [(byte)StoredFile.Model, .. BitConverter.GetBytes(file.Length), .. file[^4..], .. details.ToArray()]);
        foreach ((int index, byte[] chunk) in file.Chunk(Protocol.ChunkBytes).Index())
        {
            Ask(MessageType.Chunk, [.. BitConverter.GetBytes(index * Protocol.ChunkBytes), (byte)chunk.Length, .. chunk]);
        }

        Ask(MessageType.Commit);
    }

    private Message Exchange(MessageType type, byte[] fields)
    {
        board.Link.Send(Frames.Of((int)type, ++_sequence, Protocol.NeedsToken(type) ? [.. _token, .. fields] : fields));
        Message reply = null;
        bool answered = board.RunUntil(
            () =>
            {
                List<Message> messages = _reader.Feed(_buffer.AsSpan(0, board.Link.Receive(_buffer)));
                Telemetry.AddRange(messages.Where(message => message.Type < Protocol.ReplyBit).Select(message =>
                    _decoder.Read((MessageType)message.Type, new ByteReader(message.Payload, 0, message.Payload.Length))));
                reply = messages.Find(message => message.Type == ((int)type | Protocol.ReplyBit));
                return reply is not null;
            },
            mostSeconds: 10);
        Assert.IsTrue(answered, $"{board.Setup.Name} did not answer {type}.");
        _token = reply.Token;
        return reply;
    }
}
