using EmgForce.Boards.Sharing;
using EmgForce.Link;
using EmgForce.Tests.Control.Linking;
using EmgForce.Tests.Link;

namespace EmgForce.Tests.Sharing;

[TestClass]
public sealed class MultiplexerTests
{
    private const int AxesAt = 12;

    [TestMethod]
    public void EachClientGetsTheTelemetryThatItAskedForWhoeverElseComesAndGoes()
    {
        var shared = new SharedRig(LinkRig.Armed(LinkModels.Board(imuInputs: 6)));
        VirtualClient plain = shared.Connect(), withImu = shared.Connect(), halves = shared.Connect(), thirds = shared.Connect();
        VirtualClient idle = shared.Connect();
        plain.Tell(MessageType.Subscribe, 1, 0);
        withImu.Tell(MessageType.Subscribe, 3, 0);
        halves.Tell(MessageType.Subscribe, 0, 2);
        thirds.Tell(MessageType.Subscribe, 0, 3);
        shared.Run(0.5);
        halves.Heard.Clear();
        thirds.Heard.Clear();
        shared.Run(1);
        int[] byTwo = Steps(halves), byThree = Steps(thirds);
        Assert.AreEqual(3 * byTwo.Distinct().Single(), 2 * byThree.Distinct().Single());

        withImu.Leave();
        halves.Tell(MessageType.Subscribe, 0, 0);
        int before = plain.Heard.Count;
        shared.Run(1);
        CollectionAssert.AreEqual(new byte[] { 1, 3 }, shared.Forwarded[^1].Payload);
        Assert.IsGreaterThan(before + 10, plain.Heard.Count);
        Assert.IsTrue(Telemetry(plain).All(message => message.Type == (int)MessageType.Samples && message.Payload[AxesAt] == 0));
        Assert.Contains(message => message.Payload[AxesAt] == 6, Telemetry(withImu));
        Assert.IsTrue(Telemetry(plain).Zip(Telemetry(plain).Skip(1)).All(pair => pair.Second.Sequence == pair.First.Sequence + 1));
        Assert.IsEmpty(idle.Heard);

        // Nobody renews.
        shared.Run(1);
        CollectionAssert.AreEqual(new byte[] { 0, 0 }, shared.Forwarded[^1].Payload);

        static int[] Steps(VirtualClient client)
        {
            int[] samples = [.. Telemetry(client).Select(status => BitConverter.ToInt32(status.Payload))];
            return [.. samples.Zip(samples.Skip(1), (first, second) => second - first)];
        }
    }

    [TestMethod]
    public void AStopGoesAheadOfAFloodAndOfAnArmThatThenStaysRefused()
    {
        var shared = new SharedRig(LinkRig.Armed());
        VirtualClient flooder = shared.Connect(), arming = shared.Connect(), stopping = shared.Connect();
        shared.Finish(arming.Ask(MessageType.Info));
        for (int count = 0; count < 1000; count++)
        {
            flooder.Tell(MessageType.Info);
        }

        shared.Step();
        Task<Message> arm = arming.Ask(MessageType.Arm), stop = stopping.Ask(MessageType.Stop);
        long askedAtMs = shared.NowMs;
        shared.Step();
        Assert.AreEqual(MessageType.Stop, shared.Forwarded[^1].Type);
        Assert.AreEqual(Result.Done, shared.Finish(stop).Result);
        Assert.IsLessThan(askedAtMs + 200, shared.NowMs);
        Assert.AreEqual(Result.Overtaken, shared.Finish(arm).Result);
        Assert.IsTrue(shared.Rig.Device.Status.Stopped);

        // Whoever asks again has heard of the stop.
        Assert.AreEqual(Result.Done, shared.Finish(arming.Ask(MessageType.Arm)).Result);
    }

    [TestMethod]
    public void AClientThatStopsReadingLosesOnlyItsOwnOldestFrames()
    {
        var multiplexer = new Multiplexer(() => 0, seed: 1);
        Session deaf = multiplexer.Connect(), reader = multiplexer.Connect();
        Array.ForEach([deaf, reader], session => multiplexer.FromClient(session, Frames.Of((int)MessageType.Subscribe, 1, [1, 0])));
        for (int sequence = 0; sequence < 10_000; sequence++)
        {
            byte[] frame = Frames.Of((int)MessageType.Samples, sequence, [1]);
            multiplexer.FromBoard(frame);
            CollectionAssert.AreEqual(frame, reader.Receive());
        }

        CollectionAssert.AreEqual(Frames.Of((int)MessageType.Samples, 10_000 - 4096, [1]), deaf.Receive());
    }

    [TestMethod]
    public void TwoUploadsAtOnceTakeTurnsAndASilentOneGivesWay()
    {
        var shared = new SharedRig(LinkRig.Stopped());
        VirtualClient one = shared.Connect(), other = shared.Connect();
        TrainedModel first = LinkModels.Make("one"), second = LinkModels.Make("two");
        Message[] replies = shared.Finish(Task.WhenAll(SharedRig.Upload(one, first), SharedRig.Upload(other, second)));
        Assert.IsTrue(replies.All(reply => reply.Result == Result.Done));

        shared.Forwarded.Clear();
        Task<Message> stalled = SharedRig.Upload(one, first);
        shared.Until(() => shared.Forwarded.Any(frame => frame.Type == MessageType.Chunk));
        one.Frozen = true;
        shared.Forwarded.Clear();
        Task<Message> later = SharedRig.Upload(other, second);
        shared.Until(() => shared.Forwarded.Any(frame => frame.Type == MessageType.Chunk));
        one.Frozen = false;
        Assert.Contains("another program", shared.Finish(stalled).Fields.ReadText());
        Assert.AreEqual(Result.Done, shared.Finish(later).Result);
        CollectionAssert.AreEqual(second.Bytes, shared.Finish(SharedRig.Download(one, StoredFile.Model)));
    }

    [TestMethod]
    public void ARollbackWaitsForADownloadAndEndsOneThatHasStalled()
    {
        SharedRig shared = WithTwoModels();
        VirtualClient reader = shared.Connect(), other = shared.Connect();
        Task<byte[]> download = SharedRig.Download(reader, StoredFile.Model);
        shared.Until(() => reader.Heard.Any(reply => reply.Result == Result.Done));
        reader.Frozen = true;
        Assert.AreEqual(Result.Done, shared.Finish(other.Ask(MessageType.Rollback)).Result);
        Assert.Contains(reply => reply.Result == Result.Busy, other.Heard);
        reader.Frozen = false;
        Assert.IsNull(shared.Finish(download));
    }

    [TestMethod]
    public void ARollbackWhoseReplyWasLostIsNotDoneAgainAfterAnothersRequest()
    {
        SharedRig shared = WithTwoModels();
        VirtualClient unlucky = shared.Connect(), other = shared.Connect();
        shared.Finish(unlucky.Ask(MessageType.Info));
        shared.Loses = frame => frame.IsReply;
        Task<Message> rollback = unlucky.Ask(MessageType.Rollback);
        unlucky.Frozen = true;
        shared.Run(1);
        shared.Loses = _ => false;
        Assert.AreEqual(Result.Done, shared.Finish(other.Ask(MessageType.Bench, 0)).Result);
        unlucky.Frozen = false;
        Assert.IsNull(shared.Finish(rollback));
        Assert.ContainsSingle(frame => frame.Type == MessageType.Rollback, shared.Forwarded);
    }

    [TestMethod]
    public void NobodySwitchesTheInputsUnderARecording()
    {
        var shared = new SharedRig(LinkRig.Stopped());
        VirtualClient recorder = shared.Connect(), tester = shared.Connect();
        shared.Finish(recorder.Ask(MessageType.Subscribe, 3, 0));
        Task<Message> bench = tester.Ask(MessageType.Bench, 2);
        shared.Run(2);
        Assert.DoesNotContain(frame => frame.Type == MessageType.Bench, shared.Forwarded);
        recorder.Leave();
        Assert.AreEqual(Result.Done, shared.Finish(bench).Result);
    }

    [TestMethod]
    public void ARequestOfAnotherVersionGetsTheBoardsOwnAnswer()
    {
        var shared = new SharedRig(new LinkRig());
        VirtualClient client = shared.Connect();
        client.Repeat(new LinkFrame(MessageType.Arm, 7, [], Version: 2));
        shared.Run(0.5);
        Assert.AreEqual((7, Result.WrongVersion), (client.Heard.Single().Sequence, client.Heard.Single().Result));
    }

    private static SharedRig WithTwoModels()
    {
        var shared = new SharedRig(LinkRig.Stopped());
        Array.ForEach(["one", "two"], label => shared.Finish(SharedRig.Upload(shared.Connect(), LinkModels.Make(label))));
        shared.Run(1);
        return shared;
    }

    private static List<Message> Telemetry(VirtualClient client) => client.Heard.FindAll(message => message.Type < Protocol.ReplyBit);
}
