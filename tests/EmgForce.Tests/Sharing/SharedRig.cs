using EmgForce.Binary;
using EmgForce.Boards.Sharing;
using EmgForce.Control.Storage;
using EmgForce.Link;
using EmgForce.Tests.Control.Linking;
using EmgForce.Tests.Link;

namespace EmgForce.Tests.Sharing;

/// <summary>The real firmware behind a multiplexer, on one thread in virtual time.</summary>
internal sealed class SharedRig
{
    private readonly Multiplexer _multiplexer;
    private readonly LinkFrameReader _tap = new(Protocol.MaxRequestPayload);
    private readonly List<VirtualClient> _clients = [];

    public SharedRig(LinkRig rig, int seed = 1)
    {
        Rig = rig;
        rig.Heard.Clear();
        _multiplexer = new Multiplexer(() => NowMs, seed);
    }

    /// <summary>Each frame that the multiplexer sends, and each that the board sends, before the cable may lose it.</summary>
    public event Action<LinkFrame> OnCable;

    public LinkRig Rig { get; }

    public long NowMs => Rig.NowUs / 1000;

    public Func<LinkFrame, bool> Loses { get; set; } = _ => false;

    public List<LinkFrame> Forwarded { get; } = [];

    public static async Task<Message> Upload(VirtualClient client, TrainedModel model)
    {
        var details = new ByteWriter();
        details.WriteByte(1);
        ModelNeeds.Of(model.Model, [1]).Write(details);
        byte[] file = model.Bytes;
        Message reply = await client.Ask(
            MessageType.Begin, [0, .. BitConverter.GetBytes(file.Length), .. file[^4..], .. details.ToArray()]);
        for (int at = 0; at < file.Length && reply?.Result == Result.Done; at += Protocol.ChunkBytes)
        {
            byte[] chunk = file[at..Math.Min(file.Length, at + Protocol.ChunkBytes)];
            reply = await client.Ask(MessageType.Chunk, [.. BitConverter.GetBytes(at), (byte)chunk.Length, .. chunk]);
        }

        return reply?.Result == Result.Done ? await client.Ask(MessageType.Commit) : reply;
    }

    /// <summary>Null if it was refused.</summary>
    public static async Task<byte[]> Download(VirtualClient client, StoredFile kind)
    {
        List<byte> file = [];
        while (await client.Ask(MessageType.Read, [(byte)kind, .. BitConverter.GetBytes(file.Count)]) is { Result: Result.Done } reply)
        {
            ByteReader fields = reply.Fields;
            int size = fields.ReadInt32();
            file.AddRange(fields.ReadBytes(fields.ReadByte()));
            if (file.Count >= size)
            {
                return [.. file];
            }
        }

        return null;
    }

    public VirtualClient Connect()
    {
        _clients.Add(new VirtualClient(_multiplexer, () => NowMs));
        return _clients[^1];
    }

    public void Step()
    {
        _clients.ToList().ForEach(client => client.Poll());
        foreach (LinkFrame frame in _tap.Read(_multiplexer.ToBoard(), NowMs))
        {
            Forwarded.Add(frame);
            Rig.Send(Carry(frame));
        }

        Rig.Run(0.005);
        Rig.Heard.ForEach(heard => _multiplexer.FromBoard(Carry(new LinkFrame((MessageType)heard.Type, heard.Sequence, heard.Payload))));
        Rig.Heard.Clear();
    }

    public void Run(double seconds)
    {
        long endMs = NowMs + (long)(1000 * seconds);
        Until(() => NowMs >= endMs);
    }

    public void Until(Func<bool> condition)
    {
        for (long endMs = NowMs + 120_000; !condition(); Step())
        {
            Assert.IsLessThan(endMs, NowMs);
        }
    }

    public T Finish<T>(Task<T> task)
    {
        Until(() => task.IsCompleted);
        return task.GetAwaiter().GetResult();
    }

    private byte[] Carry(LinkFrame frame)
    {
        OnCable?.Invoke(frame);
        return Loses(frame) ? frame.ToBytes()[..^2] : frame.ToBytes();
    }
}
