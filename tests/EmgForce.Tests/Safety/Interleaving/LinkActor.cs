using EmgForce.Binary;
using EmgForce.Client;
using EmgForce.Control.Safety;
using EmgForce.Control.Storage;
using EmgForce.Link;
using EmgForce.Models;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Link;
using EmgForce.Tests.Sharing;

namespace EmgForce.Tests.Safety.Interleaving;

/// <summary>One program on the link, which makes the requests of the page and of the commands, and tells the rules of them.</summary>
internal sealed class LinkActor(VirtualClient client, int number, SimulatedBoard board, StopRules rules)
{
    /// <summary>A client's patience and a token's life.</summary>
    private const int LongestArmUs = 7_500_000;

    private readonly byte[] _holder = BitConverter.GetBytes(number);
    private Task _work = Task.CompletedTask;
    private Stoppage _own;
    private long _renewAtUs;

    public bool IsIdle => _work.IsCompleted;

    /// <summary>When its stop for the present self-test was confirmed, and until when its last jog may move the limb.</summary>
    public (long StoppedUs, long UntilUs) Jog { get; private set; }

    public long OperatorStopSentUs { get; private set; } = -1;

    /// <summary>What its trial models have for a description.</summary>
    public byte[] TrialMark => _holder;

    public void Start(string name, Func<Task> work)
    {
        rules.Note($"{name}#{number}");
        _work = work();
    }

    public void Poll()
    {
        client.Poll();
        _work.Wait(0);
        if (_renewAtUs > 0 && board.NowUs >= _renewAtUs && !client.Frozen)
        {
            _renewAtUs = board.NowUs + 500_000;
            client.Tell(MessageType.RenewTrial, _holder);
        }
    }

    public void Kill()
    {
        rules.Note($"kill#{number}");
        Jog = Jog with { UntilUs = Math.Min(Jog.UntilUs, board.NowUs + 600_000) };
        client.Leave();
    }

    public async Task Stop()
    {
        long fromUs = board.NowUs;
        if (await Done(MessageType.Stop))
        {
            rules.Add(StopKind.Stop, "the operator's stop", fromUs);
            OperatorStopSentUs = fromUs;
        }
    }

    /// <summary>The released request, which clears whatever it finds on arrival.</summary>
    public async Task Arm()
    {
        rules.AcknowledgeAll(board.NowUs + LongestArmUs);
        await client.Ask(MessageType.Arm);
    }

    /// <summary>A person looks, thinks, and acknowledges one latch that they saw, or the stop.</summary>
    public async Task Acknowledge(Random random)
    {
        if (await client.Ask(MessageType.Info) is not { Result: Result.Done } reply)
        {
            return;
        }

        (BoardStatus seen, long seenUs) = (InfoDecoder.Read(reply.Fields).Status, board.NowUs);
        int shown = seen.LatchedFaults | (seen.Stopped ? Supervisor.StopBit : 0);
        int named = random.Next(3) > 0 ? shown : shown & random.Next();
        await client.Sleep(random.Next(2) * random.Next(1500));
        foreach ((StopKind kind, int bit) in
            new[] { (StopKind.Stop, 0), (StopKind.Switch, (int)Fault.StopPressed), (StopKind.Crash, (int)Fault.Crash) })
        {
            rules.Acknowledge(kind, (named >> bit & 1) != 0 ? seenUs : -1);
        }

        await client.Ask(MessageType.Acknowledge, [(byte)named, (byte)(named >> 8), (byte)seen.StopCount, .. _holder]);
        await Resume();
    }

    public Task SelfTest() => WhileStopped(async () =>
    {
        long stoppedUs = board.NowUs;
        await client.Ask(MessageType.Bench, 0);
        for (int jog = 0; jog < 3; jog++)
        {
            Jog = (stoppedUs, long.MaxValue);
            await client.Ask(MessageType.Jog, [0, (byte)(jog % 2), .. _holder]);
            Jog = (stoppedUs, board.NowUs + 400_000);
            await client.Sleep(400);
        }
    });

    public Task Try(Model model) => WhileStopped(() =>
    {
        _renewAtUs = board.NowUs;
        return Upload(StoredFile.Trial, model.With(description: TrialMark), _holder);
    });

    public Task Deploy(Model model) => WhileStopped(() => Upload(StoredFile.Model, model, []));

    public Task Change(MessageType request) => WhileStopped(() => client.Ask(request));

    private async Task WhileStopped(Func<Task> work)
    {
        long fromUs = board.NowUs;
        if (await Done(MessageType.Stop, _holder))
        {
            _own = rules.Add(StopKind.Stop, $"the stop of #{number}", fromUs);
            await work();
        }

        await Resume();
    }

    private Task<Message> Resume()
    {
        rules.Lift(_own);
        return client.Ask(MessageType.Resume, _holder);
    }

    private async Task Upload(StoredFile kind, Model model, byte[] holder)
    {
        byte[] file = ModelFile.Write(model);
        var details = new ByteWriter();
        details.WriteByte(1);
        ModelNeeds.Of(model, SimulatedBoard.DofsInOrder(model, board.Setup)).Write(details);
        bool done = await Done(
            MessageType.Begin, [(byte)kind, .. BitConverter.GetBytes(file.Length), .. file[^4..], .. details.ToArray(), .. holder]);
        for (int at = 0; at < file.Length && done; at += Protocol.ChunkBytes)
        {
            byte[] chunk = file[at..Math.Min(file.Length, at + Protocol.ChunkBytes)];
            done = await Done(MessageType.Chunk, [.. BitConverter.GetBytes(at), (byte)chunk.Length, .. chunk]);
        }

        _ = done && await Done(MessageType.Commit);
    }

    private async Task<bool> Done(MessageType type, params byte[] fields) => (await client.Ask(type, fields))?.Result == Result.Done;
}
