using EmgForce.Client;
using EmgForce.Control.Linking;
using EmgForce.Control.Safety;
using EmgForce.Link;
using EmgForce.Tests.Link;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Control.Linking;

[TestClass]
public sealed class RequestTests
{
    [TestMethod]
    public void ARepeatedJogIsAnsweredAgainButMovesOnce()
    {
        LinkRig rig = LinkRig.Stopped();
        byte[] jog = rig.Frame(MessageType.Jog, [.. rig.Token(), 1, 1]);
        Assert.AreEqual(Result.Done, rig.Exchange(jog).Result);
        rig.Run(0.5);
        int[] moved = rig.Pulses;
        Assert.IsGreaterThan(1500, moved[1]);

        Assert.AreEqual(Result.Done, rig.Exchange(jog).Result);
        rig.Order(MessageType.Bench, 0);
        Assert.AreEqual(Result.StaleToken, rig.Exchange(jog).Result);
        rig.Run(1);
        CollectionAssert.AreEqual(moved, rig.Pulses);
    }

    [TestMethod]
    public void ARequestThatIsLateOvertakenOrFromAnEarlierRunDoesNothing()
    {
        LinkRig rig = LinkRig.Stopped();
        byte[] late = rig.Frame(MessageType.Jog, [.. rig.Token(), 1, 1]);
        rig.Run(2.1);
        Assert.AreEqual(Result.StaleToken, rig.Exchange(late).Result);

        byte[] overtaken = rig.Frame(MessageType.Arm, rig.Token());
        rig.Ask(MessageType.Stop);
        Assert.AreEqual(Result.StaleToken, rig.Exchange(overtaken).Result);
        Assert.IsTrue(rig.Device.Status.Stopped);

        var rebooted = new LinkRig();
        rebooted.Run(0.04);
        rebooted.Ask(MessageType.Stop);
        rebooted.Run(1.2);
        Assert.AreEqual(Result.StaleToken, rebooted.Exchange(late).Result);
        Assert.AreEqual(0, rig.Pulses.Sum() + rebooted.Pulses.Sum());
    }

    [TestMethod]
    public void ATokenLivesForTwoSecondsFromItsIssueAndNotPastARevocation()
    {
        const long NowUs = 5_000_123;
        var tokens = new Tokens();
        int token = new Tokens().Issue(NowUs);
        Assert.IsFalse(tokens.IsFresh(token, NowUs), "None has been issued.");
        Assert.AreEqual(token, tokens.Issue(NowUs));
        CollectionAssert.AreEqual(
            (bool[])[false, true, true, false],
            Array.ConvertAll([-1, 0, 2000, 2001], (int ms) => tokens.IsFresh(token, NowUs + (ms * 1000))));
        tokens.Revoke();
        Assert.IsFalse(tokens.IsFresh(token, NowUs));
        Assert.IsFalse(tokens.IsFresh(token, NowUs + 2_001_000));
    }

    [TestMethod]
    public void ATokenOfOneRunFitsNoOtherWhoseFirstRequestCameMicrosecondsLater()
    {
        int token = new Tokens().Issue(5_000_000);
        for (long nowUs = 5_000_001; nowUs < 5_000_100; nowUs++)
        {
            var tokens = new Tokens();
            tokens.Issue(nowUs);
            Assert.IsFalse(tokens.IsFresh(token, nowUs));
        }
    }

    [TestMethod]
    public void ANewRequestUnderAnOldSequenceNumberIsCarriedOutAndUsesUpItsToken()
    {
        LinkRig rig = LinkRig.Stopped();
        Assert.AreEqual(Result.Malformed, rig.Exchange(Frames.Of((int)MessageType.Jog, 1, rig.Token())).Result);
        byte[] token = rig.Token();
        Assert.AreEqual(Result.Done, rig.Exchange(Frames.Of((int)MessageType.Jog, 1, [.. token, 0, 1])).Result);
        Assert.AreEqual(Result.StaleToken, rig.Ask(MessageType.Arm, token).Result);
    }

    [TestMethod]
    public void ASubscriptionACueAndAFullLogAreAnswered()
    {
        LinkRig rig = LinkRig.Stopped();
        Assert.AreEqual(Result.Done, rig.Ask(MessageType.Cue).Result);
        Assert.AreEqual(Result.Done, rig.Ask(MessageType.Subscribe, Protocol.SampleStream, 0).Result);
        rig.Run(0.5);
        Assert.IsNotEmpty(rig.Telemetry());
        for (int entry = 0; entry < FaultLog.Capacity; entry++)
        {
            rig.Device.Log.Add(Fault.Imu, 0, entry);
        }

        Assert.HasCount(FaultLog.Capacity, BoardClient.ReadLog(rig.Ask(MessageType.Log).Fields));
    }

    [TestMethod]
    public void AnInfoThatIsLongerThanAFullLogIsAnswered()
    {
        var board = LinkModels.Board();
        Array.ForEach(board.Limb.Dofs, dof => dof.Name = dof.Name.PadRight(60, 'x'));
        Assert.IsGreaterThan(FaultLog.MaxBytes, new LinkRig(board).Ask(MessageType.Info).Fields.Remaining);
    }

    [TestMethod]
    public void WhatCannotBeDoneIsRefusedByName()
    {
        LinkRig rig = LinkRig.Armed();
        Assert.AreEqual(Result.NotStopped, rig.Deploy(LinkModels.Make("b")).Result);
        Assert.AreEqual(Result.NotStopped, rig.Order(MessageType.Rollback).Result);
        Assert.AreEqual(Result.NotStopped, rig.Order(MessageType.Jog, 0, 1).Result);
        Assert.AreEqual(Result.Malformed, rig.Order(MessageType.Bench, 3).Result);
        Assert.AreEqual(Result.UnknownRequest, rig.Ask((MessageType)0x3F).Result);
        Assert.AreEqual(Result.WrongVersion, rig.Exchange(Frames.Of((int)MessageType.Info, 7, [], version: 2)).Result);
        Assert.AreEqual(DeviceState.Active, rig.Device.Status.State);

        Assert.AreEqual(Result.Done, rig.Ask(MessageType.Stop, "a field of a later release"u8.ToArray()).Result);
        Assert.AreEqual(Result.Busy, rig.Order(MessageType.Rollback).Result);
        Assert.AreEqual(Result.Malformed, rig.Order(MessageType.Jog, 3, 1).Result);
    }

    [TestMethod]
    public void HalfAFrameDelaysTheNextRequestOnlyBriefly()
    {
        LinkRig rig = LinkRig.Armed();
        rig.Send(rig.Frame(MessageType.Chunk, new byte[200])[..20]);
        long sentUs = rig.NowUs;
        rig.Ask(MessageType.Stop);
        Assert.IsLessThan(300_000, rig.NowUs - sentUs);
        Assert.AreEqual(1, rig.Info().Counters.DamagedMessages);
    }

    [TestMethod]
    public void RandomAndDamagedFramesNeitherCrashTheBoardNorMoveIt()
    {
        LinkRig rig = LinkRig.Stopped();
        var model = LinkModels.Make();
        rig.Deploy(model);
        var random = new Random(3);
        byte[] replay = rig.Frame(MessageType.Jog, [.. rig.Token(), 0, 1]);
        rig.Ask(MessageType.Stop);
        for (int sent = 0; sent < (Needs.FullChecks ? 1_000_000 : 30_000); sent += 50)
        {
            // Only the framing stands between the damaged ones and the limb, since their token is good.
            byte[] token = rig.Token();
            for (int frame = 0; frame < 50; frame++)
            {
                byte[] bytes = random.Next(5) switch
                {
                    0 => random.Bytes(random.Next(1, 60)),
                    1 => Frames.Of(random.Next(random.Next(2) == 0 ? 256 : 0x18), frame, random.Bytes(random.Next(30))),
                    2 => random.Damaged(rig.Frame(MessageType.Jog, [.. token, 0, 1])),
                    3 => random.Damaged(rig.Frame(MessageType.Arm, token)),
                    _ => replay,
                };
                Array.ForEach(bytes, rig.Hardware.Flood.Enqueue);
            }

            // Padding ends any half frame without a wait.
            Array.ForEach(new byte[64], rig.Hardware.Flood.Enqueue);
            while (rig.Hardware.Flood.Count > 0)
            {
                rig.Step();
            }

            rig.Run(0.05);
            rig.Heard.Clear();
            Assert.IsTrue(rig.Device.Status.Stopped);
            Assert.AreEqual(0, rig.Pulses.Sum());
        }

        BoardInfo info = rig.Info();
        Assert.IsGreaterThan(3000, info.Counters.DamagedMessages);
        Assert.AreEqual((uint)model.Id(), info.ActiveModel.Id);
        Assert.AreEqual(0, rig.Hardware.Uart.BlockedWrites);
    }

    [TestMethod]
    public void NonsenseUnderAGoodTokenLeavesTheModelInPlace()
    {
        LinkRig rig = LinkRig.Stopped();
        var model = LinkModels.Make();
        rig.Deploy(model);
        var random = new Random(4);
        byte[] token = rig.Token(), edges = [0, 0, 0, 0, 1, 1, 2, 8, 0x7F, 0x80, 0xFF];
        HashSet<Result> results = [];
        for (int round = 0; round < 4000; round++)
        {
            var type = (MessageType)random.GetItems<int>([5, 0x13, 0x13, 0x14, 0x14, 0x15, 0x16], 1)[0];
            Message reply = rig.Ask(
                type, [.. Protocol.NeedsToken(type) ? token : [], .. random.GetItems(edges, random.Next(24))]);
            token = reply.Token;
            results.Add(reply.Result);
        }

        CollectionAssert.IsSubsetOf(new[] { Result.Done, Result.Refused, Result.Malformed }, results.ToList());
        Assert.AreEqual((uint)model.Id(), new LinkRig(flash: rig.Flash).Info().ActiveModel.Id);
    }
}
