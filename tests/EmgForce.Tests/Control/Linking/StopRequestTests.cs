using EmgForce.Binary;
using EmgForce.Client;
using EmgForce.Control.Safety;
using EmgForce.Control.Storage;
using EmgForce.Link;
using EmgForce.Tests.Link;

namespace EmgForce.Tests.Control.Linking;

/// <summary>Holders, acknowledgements and trials, on the wire.</summary>
[TestClass]
public sealed class StopRequestTests
{
    private static readonly byte[] Mine = [1, 0, 0, 0], Theirs = [1, 0, 0, 1];
    private static readonly TrainedModel Own = LinkModels.Make(), Tried = LinkModels.Make("trial");

    [TestMethod]
    public void AStopOfAnotherVersionStopsAsTheOperatorsAndVoidsTokens()
    {
        LinkRig rig = LinkRig.Armed();
        byte[] token = rig.Token();
        Assert.AreEqual(Result.WrongVersion, rig.Exchange(Frames.Of((int)MessageType.Stop, 7, Mine, version: 2)).Result);
        Assert.AreEqual(Result.StaleToken, rig.Ask(MessageType.Arm, token).Result);
        Assert.AreEqual(StopOwner.Operator, Resume(rig, Mine));
    }

    [TestMethod]
    public void ResumingLeavesTheBenchAndLiftsOnlyTheSendersStopAndNoLatch()
    {
        LinkRig rig = LinkRig.Armed();
        rig.Ask(MessageType.Stop, Mine);
        rig.Order(MessageType.Bench, 2);
        Assert.AreEqual(StopOwner.Program, rig.Info().Status.StopOwner);
        Assert.IsFalse(rig.Info().Status.LatchesUnsaved, "The bench begins only once the stop is stored.");
        Latch(rig, Fault.StopPressed);
        Assert.AreEqual(StopOwner.Program, Resume(rig, Theirs));
        Assert.AreEqual(StopOwner.Nobody, Resume(rig, Mine));
        Assert.AreEqual(HoldReason.Fault, Settled(rig).Hold);
        CollectionAssert.AreEqual(Own.Model.Description, rig.Device.Running.Description);
    }

    [TestMethod]
    public void TheBenchAloneIsTheOperatorsStopAndDoesNotWaitForAMovingLimb()
    {
        LinkRig rig = LinkRig.Armed();
        Assert.AreEqual(Result.Done, rig.Order(MessageType.Bench, 0).Result);
        Assert.AreEqual(Result.Done, rig.Order(MessageType.Jog, 0, 1).Result);
        rig.Run(0.05);
        Assert.AreEqual(Result.Done, rig.Order(MessageType.Bench, 1).Result);
        BoardStatus status = rig.Info().Status;
        Assert.AreEqual((StopOwner.Operator, Driver.Nobody, true), (status.StopOwner, status.Driver, status.LatchesUnsaved));
    }

    [TestMethod]
    public void AnAcknowledgementClearsWhatItNamesUnlessANewerStopHasCome()
    {
        LinkRig rig = LinkRig.Armed();
        Latch(rig, Fault.StopPressed);
        Latch(rig, Fault.Crash);
        int seen = rig.Info().Status.StopCount.Value;
        rig.Ask(MessageType.Stop);
        Assert.AreEqual(Result.Overtaken, Acknowledge(-1, seen).Result);
        Assert.AreEqual(Result.Done, Acknowledge(1 << (int)Fault.Crash, seen + 1).Result);
        Assert.AreEqual((1 << (int)Fault.StopPressed, true), (rig.Info().Status.Faults, rig.Info().Status.Stopped));
        Acknowledge(Supervisor.StopBit | (1 << (int)Fault.StopPressed), seen + 1, Mine);
        Assert.AreEqual(HoldReason.Stopped, Settled(rig).Hold);
        Resume(rig, Mine);
        Assert.AreEqual((HoldReason.None, Driver.Wearer), (Settled(rig).Hold, rig.Info().Status.Driver));

        rig.Ask(MessageType.Stop);
        Acknowledge(Supervisor.StopBit, seen + 2);
        Assert.AreEqual(HoldReason.None, Settled(rig).Hold);

        Message Acknowledge(int named, int count, params byte[] holder) =>
            rig.Order(MessageType.Acknowledge, [(byte)named, (byte)(named >> 8), (byte)count, .. holder]);
    }

    [TestMethod]
    public void AnAcknowledgementThatLiftsTheStopLeavesTheBenchAndOneThatPassesItOnDoesNot()
    {
        LinkRig rig = LinkRig.Armed();
        rig.Order(MessageType.Bench, 2);
        byte[] stop = [Supervisor.StopBit, 0, (byte)rig.Info().Status.StopCount];
        rig.Order(MessageType.Acknowledge, [.. stop, .. Mine]);
        Assert.IsEmpty(rig.Device.Running.Description);
        rig.Order(MessageType.Acknowledge, stop);
        Assert.AreEqual(HoldReason.None, Settled(rig).Hold);
        CollectionAssert.AreEqual(Own.Model.Description, rig.Device.Running.Description);
    }

    [TestMethod]
    public void AnAcknowledgementOfOneCrashDoesNotClearTheNext()
    {
        LinkRig first = Crash(new LinkRig());
        byte seen = (byte)first.Info().Status.StopCount;
        Assert.AreEqual(Result.Overtaken, Crash(first).Order(MessageType.Acknowledge, 0xFF, 0xFF, seen).Result);

        static LinkRig Crash(LinkRig rig)
        {
            rig.Device.LatchCrash();
            rig.Device.Flash.Save();
            return new LinkRig(flash: rig.Flash);
        }
    }

    [TestMethod]
    public void ALeaseEndsAfterExactlyItsTime()
    {
        LinkRig rig = OnTrial();
        TrialLease lease = rig.Device.Scheduler.Tasks.OfType<TrialLease>().Single();
        long endUs = rig.NowUs + 2_000_000;
        lease.Grant(1, rig.NowUs);
        lease.Tick(endUs - 1);
        Assert.IsFalse(rig.Device.Status.Stopped || lease.Renew(1, endUs));
        lease.Tick(endUs);
        Assert.AreEqual(StopOwner.LapsedTrial, rig.Device.Status.Stop);
    }

    [TestMethod]
    public void AProgramsJogsEndWithAnothersStop()
    {
        LinkRig rig = LinkRig.Armed();
        rig.Ask(MessageType.Stop, Mine);
        Assert.AreEqual(Result.Done, rig.Order(MessageType.Jog, [0, 0, .. Mine]).Result);
        rig.Run(0.1);
        Assert.IsInRange(1400, 1499, rig.Pulses[0]);
        rig.Ask(MessageType.Stop);
        int[] pulses = rig.Pulses;
        Assert.AreEqual(Result.Overtaken, rig.Order(MessageType.Jog, [0, 1, .. Mine]).Result);
        rig.Run(0.5);
        CollectionAssert.AreEqual(pulses, rig.Pulses);
        Latch(rig, Fault.StopPressed);
        Assert.AreEqual(Result.Forbidden, rig.Order(MessageType.Jog, 0, 1).Result);
    }

    [TestMethod]
    [DataRow(0x02, 1)]
    [DataRow(0x05, 0)]
    [DataRow(0x07, 3)]
    [DataRow(0x11, 0)]
    [DataRow(0x12, 1)]
    [DataRow(0x17, 3)]
    [DataRow(0x18, 2)]
    public void ARequestThatIsOneByteShortDoesNothing(int type, int fieldBytes)
    {
        LinkRig rig = LinkRig.Stopped();
        byte[] fields = new byte[fieldBytes];
        Message reply = Protocol.NeedsToken((MessageType)type) ? rig.Order((MessageType)type, fields) : rig.Ask((MessageType)type, fields);
        Assert.AreEqual(type == (int)MessageType.Read ? Result.Refused : Result.Malformed, reply.Result);
    }

    [TestMethod]
    public void ARequestWithoutARowIsUnknownAndEveryRequestHasOne()
    {
        LinkRig rig = LinkRig.Stopped();
        foreach (MessageType type in Enumerable.Range(0, (int)MessageType.Samples).Cast<MessageType>())
        {
            Assert.AreEqual(Enum.IsDefined(type), rig.Ask(type).Result != Result.UnknownRequest, $"{type}");
            Assert.AreEqual(Enum.IsDefined(type) && type >= MessageType.Arm, Protocol.NeedsToken(type), $"{type}");
        }
    }

    [TestMethod]
    public void ATrialRunsWhileItIsRenewedAndWithinThreeSecondsOfSilenceTheOwnModelIsBackAndHeld()
    {
        LinkRig rig = OnTrial();
        for (int renewal = 0; renewal < 4; renewal++)
        {
            rig.Run(1.5);
            Assert.AreEqual(Result.Done, rig.Ask(MessageType.RenewTrial, Mine).Result);
        }

        BoardInfo info = rig.Info();
        Assert.AreEqual((true, DeviceState.Active), (info.Status.OnTrial, info.Status.State));
        Assert.AreEqual(((uint)Own.Id(), (uint)Tried.Id()), (info.ActiveModel.Id, info.TrialModel.Id));
        for (long endUs = rig.NowUs + 2_400_000; rig.NowUs < endUs; rig.Run(0.1))
        {
            Assert.AreEqual(Result.Overtaken, rig.Ask(MessageType.RenewTrial, Theirs).Result);
        }

        CollectionAssert.AreEqual(Own.Model.Description, rig.Device.Running.Description);
        Assert.AreEqual(Result.Overtaken, rig.Ask(MessageType.RenewTrial, Mine).Result);
        Assert.AreEqual(StopOwner.LapsedTrial, Resume(rig, Mine));
        Assert.AreEqual((HoldReason.Stopped, false, null), (Settled(rig).Hold, rig.Info().Status.OnTrial, rig.Info().TrialModel));
    }

    [TestMethod]
    public void ALapsedTrialCannotBeRenewedOrArmedBeforeTheModelsAreSwapped()
    {
        LinkRig rig = OnTrial();
        for (long endUs = rig.NowUs + 3_000_000; !rig.Device.Status.Stopped && rig.NowUs < endUs;)
        {
            rig.Step();
        }

        Assert.AreEqual(Result.Overtaken, rig.Ask(MessageType.RenewTrial, Mine).Result);
        rig.Device.Arm();
        Assert.IsTrue(rig.Device.Status.OnTrial);
        Assert.AreEqual(StopOwner.LapsedTrial, Settled(rig).StopOwner);
    }

    [TestMethod]
    public void NoPowerCutInAnyTrialCostsTheDeployedModelOrItsUndo()
    {
        LinkRig rig = LinkRig.Stopped();
        TrainedModel earlier = LinkModels.Make("earlier");
        rig.Deploy(earlier);
        rig.Deploy(Own);
        foreach (Flash cut in rig.Flash.CutsDuring(() => Enumerable.Range(0, 2).ToList().ForEach(_ => Try(rig))).Append(rig.Flash))
        {
            BoardInfo info = new LinkRig(flash: cut).Info();
            Assert.AreEqual(((uint)Own.Id(), (uint)earlier.Id(), null), (info.ActiveModel.Id, info.PreviousModel.Id, info.TrialModel));
        }
    }

    [TestMethod]
    public void ARestartDuringATrialHoldsTheLimb() =>
        Assert.AreEqual(StopOwner.LapsedTrial, Settled(new LinkRig(flash: OnTrial().Flash)).StopOwner);

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void EndingATrialOrDeployingLeavesAModelThatNeedsNoLease(bool deploys)
    {
        LinkRig rig = OnTrial();
        Assert.AreEqual(Result.NotStopped, rig.Order(MessageType.EndTrial).Result);
        rig.Ask(MessageType.Stop, Mine);
        rig.Run(0.4);
        Assert.AreEqual(Result.Done, (deploys ? rig.Deploy(Tried) : rig.Order(MessageType.EndTrial)).Result);
        Assert.AreEqual(Result.Overtaken, rig.Ask(MessageType.RenewTrial, Mine).Result);
        Resume(rig, Mine);
        Assert.AreEqual(HoldReason.None, Settled(rig).Hold);
        CollectionAssert.AreEqual((deploys ? Tried : Own).Model.Description, rig.Device.Running.Description);
        Assert.AreEqual(HoldReason.None, Settled(new LinkRig(flash: rig.Flash)).Hold);
    }

    [TestMethod]
    public void ATrialOnAnEmptyBoardLeavesItEmpty()
    {
        LinkRig rig = LinkRig.Stopped();
        Try(rig);
        Assert.AreEqual(DeviceState.NoModel, Settled(rig).State);
    }

    private static LinkRig OnTrial()
    {
        LinkRig rig = LinkRig.Armed();
        rig.Ask(MessageType.Stop, Mine);
        Try(rig);
        Resume(rig, Mine);
        rig.Run(1.2);
        rig.Ask(MessageType.RenewTrial, Mine);
        return rig;
    }

    private static void Try(LinkRig rig)
    {
        var details = new ByteWriter();
        details.WriteByte(1);
        ModelNeeds.Of(Tried.Model, [1]).Write(details);
        rig.Run(0.5);
        Assert.AreEqual(Result.Done, rig.Upload(StoredFile.Trial, Tried.Bytes, [.. details.ToArray(), .. Mine]).Result);
    }

    private static StopOwner Resume(LinkRig rig, byte[] holder) => (StopOwner)rig.Order(MessageType.Resume, holder).Fields.ReadByte();

    private static void Latch(LinkRig rig, Fault fault) => rig.Device.Supervisor.Update(1 << (int)fault);

    private static BoardStatus Settled(LinkRig rig)
    {
        rig.Run(3);
        return rig.Info().Status;
    }
}
