using EmgForce.Binary;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Control.Storage;
using EmgForce.Link;
using EmgForce.Tests.Control.Linking;
using EmgForce.Tests.Link;
using EmgForce.Training;

namespace EmgForce.Fuzz.Targets;

/// <summary>A session with the real firmware. A step is a request of its kind, framed and with a fresh token, or one below.</summary>
internal sealed class BoardLinkTarget() : Target("link-board", "EmgForce.Link", "EmgForce.Control", "EmgForce.Models", "EmgForce.Binary")
{
    private const byte Noise = 0x20, Wait = 0x21, Repeat = 0x22, Upload = 0x23;
    private const int MostSteps = 24;
    private const int DetailBytes = 8;

    public override IEnumerable<byte[]> Seeds()
    {
        static byte[] Step(MessageType type, params byte[] fields) => [(byte)type, .. fields];
        TrainedModel model = LinkModels.Make();
        var needs = new ByteWriter();
        ModelNeeds.Of(model.Model, [1]).Write(needs);
        byte[] stop = Step(MessageType.Stop), still = [Wait, 250];
        byte[] deploy = [Upload, (byte)StoredFile.Model, 0, .. needs.ToArray(), .. model.Bytes];
        return
        [
            Script.Of(Step(MessageType.Subscribe, 3, 1), [Wait, 100], Step(MessageType.Log), Step(MessageType.Cue, 1, 2, 3)),
            Script.Of(stop, still, Step(MessageType.Jog, 1, 1), [Repeat], Step(MessageType.Bench, 1), Step(MessageType.Arm)),
            Script.Of(stop, still, deploy, Step(MessageType.Read, 2, 0, 0, 0, 0), Step(MessageType.Arm), still),
            Script.Of(stop, still, deploy, still, deploy, Step(MessageType.Rollback), Step(MessageType.Read, 0, 0, 0, 0, 0)),
            Script.Of(
                stop, still, [Upload, (byte)StoredFile.Board, .. new byte[DetailBytes], .. BoardFile.Write(LinkModels.Board())],
                Step(MessageType.Read, 1, 0, 0, 0, 0)),
            Script.Of(
                stop, still, Step(MessageType.Begin, 1, 2, 0, 0, 0, 0, 0, 0, 0), Step(MessageType.Chunk, 0, 0, 0, 0, 2, 7, 7),
                Step(MessageType.Commit)),
            Script.Of([Noise, .. Frames.Of(1, 1, [], version: 2)], [Noise, .. Frames.Of((int)MessageType.Jog, 2, [0, 0, 0, 0, 0, 1])]),
        ];
    }

    public override bool Accepts(byte[] input, string path)
    {
        var rig = new LinkRig();
        byte[] last = [];
        foreach ((int kind, byte[] bytes) in Script.Steps(input).Take(MostSteps))
        {
            last = Take(rig, kind, bytes, last);
        }

        Assert.AreEqual(Result.Done, rig.Ask(MessageType.Stop).Result);
        Assert.IsTrue(rig.Info().Status.Stopped);
        rig.Telemetry();
        bool Did(MessageType type) => rig.Heard.Any(reply => reply.Type == ((int)type | Protocol.ReplyBit) && reply.Result == Result.Done);
        bool mayMove = Did(MessageType.Jog) || (Did(MessageType.Commit) && Did(MessageType.Arm));
        Assert.IsTrue(rig.Pulses.All(widthUs => widthUs == 0 || (mayMove && widthUs is >= 1000 and <= 2000)), "A servo moved unasked.");

        // Whatever was stored, the board starts again.
        new LinkRig(flash: rig.Flash).Ask(MessageType.Info);
        return rig.Heard.All(message => message.Type < Protocol.ReplyBit || message.Result == Result.Done);
    }

    /// <summary>Returns the last request's frame. Every sound request must be answered.</summary>
    private static byte[] Take(LinkRig rig, int kind, byte[] bytes, byte[] last)
    {
        switch (kind)
        {
            case Noise or Repeat:
                rig.Send(kind == Repeat ? last : bytes[..Math.Min(bytes.Length, Protocol.MaxRequestPayload)]);
                rig.Run(0.25);
                return last;
            case Wait:
                rig.Run(bytes.FirstOrDefault() * 0.004);
                return last;
            case Upload when bytes.Length > 1 + DetailBytes + Protocol.ChecksumBytes:
                byte[] file = bytes[(1 + DetailBytes)..];
                MendEnvelope(file);
                rig.Upload((StoredFile)bytes[0], file, bytes[1..(1 + DetailBytes)]);
                return last;
            default:
                var type = (MessageType)(kind % (int)MessageType.Samples);
                byte[] payload = [.. Protocol.NeedsToken(type) ? rig.Token() : [], .. bytes];
                byte[] frame = rig.Frame(type, [.. payload.Take(Protocol.MaxRequestPayload)]);
                rig.Exchange(frame);
                return frame;
        }
    }
}
