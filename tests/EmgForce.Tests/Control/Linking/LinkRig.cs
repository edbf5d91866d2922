using EmgForce.Binary;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Control.Storage;
using EmgForce.Link;
using EmgForce.Tests.Link;
using EmgForce.Training;

namespace EmgForce.Tests.Control.Linking;

/// <summary>The real firmware and a bare client that never retries, on one thread in virtual time.</summary>
internal sealed class LinkRig
{
    private const int StepUs = 10, IdleUs = 500;

    private readonly MessageReader _reader = new(Protocol.MaxPayload, new ManagedChecksum());
    private readonly byte[] _buffer = new byte[1024];
    private int _sequence;

    public LinkRig(BoardSetup board = null, Flash flash = null)
    {
        board ??= LinkModels.Board();
        Flash = flash ?? new Flash();
        Hardware = new LinkHardware(board, Flash);
        Device = Firmware.Boot(board, Hardware);
    }

    public Flash Flash { get; }

    public LinkHardware Hardware { get; }

    public Device Device { get; }

    public List<Message> Heard { get; } = [];

    public long NowUs => Hardware.Clock.NowUs();

    /// <summary>No servo gets a pulse until something has asked it to move.</summary>
    public int[] Pulses => [.. Hardware.Parts.Servos.Select(servo => servo.WidthUs)];

    public static LinkRig Stopped(BoardSetup board = null, Flash flash = null)
    {
        var rig = new LinkRig(board, flash);
        rig.Ask(MessageType.Stop);
        rig.Run(1);
        return rig;
    }

    public static LinkRig Armed(BoardSetup board = null)
    {
        LinkRig rig = Stopped(board);
        Assert.AreEqual(Result.Done, rig.Deploy(LinkModels.Make()).Result);
        rig.Order(MessageType.Arm);
        rig.Run(2);
        Assert.AreEqual(EmgForce.Control.Safety.DeviceState.Active, rig.Device.Status.State);
        return rig;
    }

    public void Step()
    {
        if (Device.Step())
        {
            Hardware.Parts.Time.Advance(StepUs);
            return;
        }

        Hardware.Parts.Time.AdvanceTo(Math.Max(NowUs + StepUs, Math.Min(NowUs + IdleUs, Hardware.Parts.FrontEnd.NextFrameAtUs)));
        Heard.AddRange(_reader.Feed(_buffer.AsSpan(0, Hardware.Uart.Far.Read(_buffer, 0, _buffer.Length))));
    }

    public void Run(double seconds)
    {
        for (long endUs = NowUs + (long)(seconds * 1e6); NowUs < endUs;)
        {
            Step();
        }
    }

    public byte[] Frame(MessageType type, params byte[] payload) => Frames.Of((int)type, ++_sequence & 0xFFFF, payload);

    public void Send(byte[] bytes) => Hardware.Uart.Far.Write(bytes, 0, bytes.Length);

    public Message Exchange(byte[] frame)
    {
        Send(frame);
        for (long endUs = NowUs + 2_000_000, seen = Heard.Count; NowUs < endUs; Step())
        {
            for (; seen < Heard.Count; seen++)
            {
                if (Heard[(int)seen] is var reply && reply.Type == (frame[3] | Protocol.ReplyBit)
                    && reply.Sequence == BitConverter.ToUInt16(frame, 4))
                {
                    return reply;
                }
            }
        }

        throw new TimeoutException("The board did not reply.");
    }

    public Message Ask(MessageType type, params byte[] payload) => Exchange(Frame(type, payload));

    public byte[] Token() => Ask(MessageType.Log).Token;

    /// <summary>Asks with a fresh token.</summary>
    public Message Order(MessageType type, params byte[] fields) => Ask(type, [.. Token(), .. fields]);

    public BoardInfo Info() => InfoDecoder.Read(Ask(MessageType.Info).Fields);

    public List<Telemetry> Telemetry()
    {
        var decoder = new TelemetryDecoder();
        return [.. Heard.Where(message => message.Type < Protocol.ReplyBit)
            .Select(message =>
                decoder.Read((MessageType)message.Type, new ByteReader(message.Payload, 0, message.Payload.Length)))];
    }

    public Message Deploy(TrainedModel model, bool force = false, ModelNeeds announced = null)
    {
        var details = new ByteWriter();
        details.WriteByte(force ? 1 : 0);
        (announced ?? ModelNeeds.Of(model.Model, [1])).Write(details);
        Run(0.5);
        return Upload(StoredFile.Model, model.Bytes, details.ToArray());
    }

    /// <summary>Returns the first refusal, or the reply to the commit.</summary>
    public Message Upload(StoredFile kind, byte[] file, params byte[] details)
    {
        Message reply = Order(MessageType.Begin, [(byte)kind, .. BitConverter.GetBytes(file.Length), .. file[^4..], .. details]);
        for (int at = 0; at < file.Length && reply.Result == Result.Done; at += Protocol.ChunkBytes)
        {
            byte[] chunk = file[at..Math.Min(file.Length, at + Protocol.ChunkBytes)];
            reply = Ask(MessageType.Chunk, [.. reply.Token, .. BitConverter.GetBytes(at), (byte)chunk.Length, .. chunk]);
        }

        return reply.Result == Result.Done ? Ask(MessageType.Commit, reply.Token) : reply;
    }
}
