using EmgForce.Boards.Sharing;
using EmgForce.Link;
using EmgForce.Tests.Control.Linking;
using EmgForce.Tests.Link;

namespace EmgForce.Tests.Sharing;

/// <summary>Clients come, work, freeze and leave at random, over a cable that damages frames.</summary>
[TestClass]
public sealed class MultiplexerPropertyTests
{
    private static readonly TrainedModel[] Models = [.. "abc".Select(label => LinkModels.Make(new string(label, 300)))];

    [TestMethod]
    public void EveryClientIsServedAsIfAloneAndNoStopIsUndone()
    {
        int seeds = Environment.GetEnvironmentVariable("EMGFORCE_FULL") == "1" ? 400 : 24;
        Dictionary<string, int> seen = [];
        for (int seed = 0; seed < seeds; seed++)
        {
            new Run(seed, seen).Play();
        }

        foreach (string what in (string[])["armed", "overtaken", "rolled back", "uploaded", "downloaded", "repeated"])
        {
            Assert.IsGreaterThan(5, seen.GetValueOrDefault(what), what);
        }
    }

    /// <summary>One wish of a client, which it may have to ask for several times. Its number rides behind the request's fields.</summary>
    private sealed record Wish(VirtualClient Client, int StopsBefore)
    {
        public HashSet<int> DoneAs { get; } = [];

        public bool Ended { get; set; }
    }

    private sealed class Run(int seed, Dictionary<string, int> seen)
    {
        private readonly Random _random = new(seed);
        private readonly SharedRig _shared = new(LinkRig.Stopped(), seed);
        private readonly List<Wish> _wishes = [];
        private readonly Dictionary<int, Wish> _forwarded = [];
        private readonly List<VirtualClient> _left = [];
        private int _stops, _stopsUnsent;

        public void Play()
        {
            Array.ForEach(Models[..2], model => _shared.Finish(SharedRig.Upload(_shared.Connect(), model)));
            _shared.OnCable += Watch;
            _shared.Loses = _ => _random.Next(100) < (seed % 3 * 12);
            List<(VirtualClient Client, Task Work)> clients = [];
            for (int turn = 0; turn < 120; turn++)
            {
                if (clients.Count < 4)
                {
                    VirtualClient joined = _shared.Connect();
                    clients.Add((joined, Work(joined)));
                }

                _shared.Run(0.25);
                Assert.IsEmpty(clients.Where(each => each.Work.IsFaulted).Select(each => each.Work.Exception), $"seed {seed}: "
                    + clients.Select(each => each.Work.Exception).FirstOrDefault(problem => problem is not null));
                VirtualClient client = clients[_random.Next(clients.Count)].Client;
                client.Frozen = _random.Next(5) == 0;
                if (_random.Next(20) == 0)
                {
                    HeardOnlyItsOwnReplies(client);
                    client.Leave();
                    _left.Add(client);
                    clients.RemoveAll(each => each.Client == client);
                }
            }
        }

        private void HeardOnlyItsOwnReplies(VirtualClient client) => Assert.IsTrue(
            client.Heard.All(heard => client.Sent.Any(sent => ((int)sent.ReplyType, sent.Sequence) == (heard.Type, heard.Sequence))),
            $"seed {seed}");

        private void Saw(string what, bool happened) => seen[what] = seen.GetValueOrDefault(what) + (happened ? 1 : 0);

        private async Task Work(VirtualClient client)
        {
            while (true)
            {
                await client.Sleep(_random.Next(700));
                switch (_random.Next(9))
                {
                    case < 3:
                        _stops++;
                        _stopsUnsent++;
                        await client.Ask(MessageType.Stop);
                        break;
                    case 3:
                        Message reply = await AskOnce(client, MessageType.Arm);
                        Saw("armed", reply?.Result == Result.Done);
                        Saw("overtaken", reply?.Result == Result.Overtaken);
                        break;
                    case 4:
                        Saw("rolled back", (await AskOnce(client, MessageType.Rollback))?.Result == Result.Done);
                        break;
                    case 5 or 6:
                        Message end = await SharedRig.Upload(client, Models[_random.Next(Models.Length)]);
                        Saw("uploaded", end?.Result == Result.Done);

                        // Parts of two files would be refused for their order or their checksum.
                        Assert.Contains("interrupted", end?.Result == Result.Refused ? end.Fields.ReadText() : "interrupted");
                        break;
                    default:
                        byte[] file = await SharedRig.Download(client, _random.Next(2) == 0 ? StoredFile.Model : StoredFile.Description);
                        Saw("downloaded", file is not null);
                        Assert.IsTrue(file is null
                            || Models.Any(model => file.SequenceEqual(model.Bytes) || file.SequenceEqual(model.Model.Description)));
                        break;
                }
            }
        }

        private async Task<Message> AskOnce(VirtualClient client, MessageType type)
        {
            var wish = new Wish(client, _stops);
            _wishes.Add(wish);
            Message reply = await client.Ask(type, BitConverter.GetBytes(_wishes.Count - 1));
            wish.Ended = true;
            Assert.IsTrue(reply is null || wish.DoneAs.Count == (reply.Result == Result.Done ? 1 : 0), "The reply tells what was done.");
            return reply;
        }

        private void Watch(LinkFrame frame)
        {
            if (frame.IsReply)
            {
                if (frame.Payload[0] == (int)Result.Done && _forwarded.TryGetValue(frame.Sequence, out Wish done))
                {
                    done.DoneAs.Add(frame.Sequence);
                    Assert.HasCount(1, done.DoneAs, $"seed {seed}: done twice");
                }

                return;
            }

            Assert.IsTrue(_stopsUnsent == 0 || frame.Type == MessageType.Stop, $"seed {seed}: a Stop waited");
            _stopsUnsent = Math.Max(0, _stopsUnsent - 1);
            if (frame.Type is MessageType.Arm or MessageType.Rollback)
            {
                Wish wish = _wishes[BitConverter.ToInt32(frame.Payload, Protocol.TokenBytes)];
                bool givenUp = wish.Ended || _left.Contains(wish.Client) || _shared.NowMs - wish.Client.SentAtMs > Multiplexer.RepeatMs;
                Assert.IsFalse(givenUp, $"seed {seed}: sent after its sender had given up");

                // A repeat bears its old token, which the board has revoked.
                bool repeated = !_forwarded.TryAdd(frame.Sequence, wish);
                Saw("repeated", repeated);
                Assert.IsTrue(
                    repeated || frame.Type != MessageType.Arm || wish.StopsBefore == _stops, $"seed {seed}: an Arm undid a later Stop");
            }
        }
    }
}
