using EmgForce.Binary;
using EmgForce.Client;
using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Control.Storage;
using EmgForce.Devices.Ads1299;
using EmgForce.Link;
using EmgForce.Models;
using EmgForce.Tests.Control.Linking;
using EmgForce.Training;

namespace EmgForce.Tests.Control.Storage;

[TestClass]
public sealed class StoreTests
{
    private static readonly TrainedModel[] Models =
        [LinkModels.Make("a"), LinkModels.Make("bb"), LinkModels.Make("c", channels: 4)];

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    [DataRow(2)]
    public void APowerCutInADeployLeavesTheOldModelOrTheNew(int deployed)
    {
        LinkRig rig = With(deployed);
        List<Flash> cuts = rig.Flash.CutsDuring(() => Assert.AreEqual(Result.Done, rig.Deploy(Models[deployed]).Result));
        Assert.IsGreaterThan(30, cuts.Count);
        Assert.AreEqual(deployed, Booted(cuts[^1]));
        foreach (Flash cut in cuts.SkipLast(1))
        {
            Assert.AreEqual(deployed - 1, Booted(cut));
        }

        LinkRig again = LinkRig.Stopped(flash: cuts[^2]);
        again.Deploy(Models[deployed]);
        Assert.AreEqual(deployed, Booted(again.Flash));
    }

    [TestMethod]
    public void RollbackSwapsSurvivesARestartAndAPowerCut()
    {
        LinkRig rig = With(3);
        List<Flash> cuts = rig.Flash.CutsDuring(() => rig.Order(MessageType.Rollback));
        CollectionAssert.AreEquivalent((int[])[1, 2], cuts.Select(Booted).Distinct().ToArray());
        BoardInfo info = rig.Info();
        Assert.AreEqual(((uint)Models[1].Id(), (uint)Models[2].Id()), (info.ActiveModel.Id, info.PreviousModel.Id));

        rig = LinkRig.Stopped(flash: rig.Flash);
        rig.Order(MessageType.Rollback);
        Assert.AreEqual(2, Booted(rig.Flash));
        Assert.Contains("no previous", With(1).Order(MessageType.Rollback).Fields.ReadText());
    }

    [TestMethod]
    [DataRow("model1")]
    [DataRow("tag1")]
    public void ADamagedSlotGivesWayAtBoot(string file)
    {
        Flash flash = With(2).Flash;
        flash.Files[file][20] ^= 4;
        Assert.AreEqual(0, Booted(flash));
        LinkRig rig = LinkRig.Stopped(flash: flash);
        Assert.IsTrue(rig.Info().ModelSkipped);
        rig.Deploy(Models[2]);
        Assert.AreEqual((2, (uint)Models[0].Id()), (Booted(flash), rig.Info().PreviousModel.Id));
    }

    [TestMethod]
    public void EveryFlippedBitSpoilsASlotTagOrAFaultHistory()
    {
        Flash flash = With(1).Flash;
        var log = new FaultLog();
        var history = new FaultHistory(log, flash, new ManagedChecksum());
        log.Add(Fault.Imu, nowUs: 1, detail: 0);
        history.Save(kept: 0);
        Assert.AreEqual(1, LoggedFaults(flash));

        byte[] tag = flash.Files["tag0"], faults = flash.Files["faults1"];
        Assert.IsNotNull(SlotTag.Read(tag));
        Assert.IsTrue(Flipped(tag).All(damaged => SlotTag.Read(damaged) is null));
        Assert.IsTrue(Flipped(faults).All(damaged => LoggedFaults(new Flash { Files = { ["faults1"] = damaged } }) == 0));

        static IEnumerable<byte[]> Flipped(byte[] file) => Enumerable.Range(0, 8 * file.Length)
            .Select(bit => file.Select((value, at) => at == bit / 8 ? (byte)(value ^ (1 << (bit % 8))) : value).ToArray());

        static int LoggedFaults(Flash from)
        {
            var read = new FaultLog();
            _ = new FaultHistory(read, from, new ManagedChecksum());
            return read.Count;
        }
    }

    [TestMethod]
    public void AModelIsNotRunOnALimbWhoseDofHaveChanged()
    {
        BoardSetup board = LinkModels.Board();
        Array.Reverse(board.Limb.Dofs);
        BoardInfo info = LinkRig.Stopped(board, With(1).Flash).Info();
        Assert.AreEqual((DeviceState.NoModel, true), (info.Status.State, info.ModelSkipped));
    }

    [TestMethod]
    [DataRow("model1", "read back")]
    [DataRow("tag1", "flash")]
    public void FlashThatKeepsSomethingElseIsCaughtBeforeTheSwitch(string file, string reason)
    {
        LinkRig rig = With(1);
        rig.Flash.Spoil = (name, bytes) => name == file ? [.. bytes.Select((value, at) => at == 20 ? (byte)0xEE : value)] : bytes;
        Assert.Contains(reason, rig.Deploy(Models[1]).Fields.ReadText());
        Assert.AreEqual((0, (uint)Models[0].Id()), (Booted(rig.Flash), rig.Info().ActiveModel.Id));
    }

    [TestMethod]
    public void ARefusalGivesItsReasonAndCostsNoSlot()
    {
        LinkRig rig = With(2);
        Assert.Contains("needs 9 channels", rig.Deploy(LinkModels.Make(channels: 9)).Fields.ReadText());
        Assert.Contains("needs the accelerator", rig.Deploy(LinkModels.Make(rateHz: 500)).Fields.ReadText());
        Assert.Contains("needs 500 SPS", rig.Deploy(LinkModels.Make(channels: 4, rateHz: 500)).Fields.ReadText());
        Assert.Contains("room for", rig.Deploy(LinkModels.Make(new string('x', 13_000))).Fields.ReadText());
        Assert.Contains("needs 4 DoF", rig.Deploy(Models[0], announced: ModelNeeds.Of(Models[0].Model, [3])).Fields.ReadText());
        Assert.Contains("same DoF", rig.Deploy(Models[0], announced: ModelNeeds.Of(Models[0].Model, [1, 1])).Fields.ReadText());
        Assert.Contains("an IMU", rig.Deploy(Models[0], announced: new ModelNeeds { ImuInputs = 6 }).Fields.ReadText());
        Assert.Contains("magnetometer", ModelFit.Misfit(new ModelNeeds { ImuInputs = 9 }, 1, LinkModels.Board(imuInputs: 6)));
        BoardSetup unwired = LinkModels.Board(imuInputs: 9);
        unwired.Imu.MagnetometerSelect = EmgForce.Devices.Buses.Pin.None;
        Assert.Contains("magnetometer", ModelFit.Misfit(new ModelNeeds { ImuInputs = 9 }, 1, unwired) ?? "it fits");
        Assert.AreEqual(Result.NeedsForce, rig.Deploy(LinkModels.Make(amplifier: ChipKind.Ads1298)).Result);
        Assert.AreEqual(Result.NeedsForce, rig.Deploy(LinkModels.Make(amplifier: ChipKind.Unknown)).Result);
        Assert.AreEqual((uint)Models[0].Id(), rig.Info().PreviousModel.Id);

        var untrue = ModelNeeds.Of(Models[0].Model, [1]);
        Assert.Contains("announced", rig.Deploy(LinkModels.Make(channels: 9), announced: untrue).Fields.ReadText());
        Assert.AreEqual(Result.Done, rig.Deploy(LinkModels.Make(amplifier: ChipKind.Ads1299x4)).Result);
        Assert.AreEqual(Result.Done, rig.Deploy(LinkModels.Make(amplifier: ChipKind.Unknown), force: true).Result);
        rig.Run(2);
        Assert.AreEqual((DeviceState.Ready, true), (rig.Device.Status.State, rig.Device.Status.Stopped));
    }

    [TestMethod]
    public void PowerCutsNeverLeaveABoardWithoutADescription()
    {
        static void Write(LinkRig rig, string name)
        {
            BoardSetup board = LinkModels.Board();
            board.Name = name;
            Assert.AreEqual(Result.Done, rig.Upload(StoredFile.Board, BoardFile.Write(board)).Result);
        }

        LinkRig first = With(0);
        Write(first, "old");
        List<Flash> cuts = first.Flash.CutsDuring(() => Write(first, "new"));
        LinkRig second = LinkRig.Stopped(flash: cuts[^2].Copy());
        cuts.AddRange(second.Flash.CutsDuring(() => Write(second, "newer")));
        CollectionAssert.AreEqual(
            (string[])["old", "new", "newer"], cuts.Select(cut => Firmware.StoredBoard(cut).Name).Distinct().ToArray());
        Assert.Contains("not an EmgForce", first.Upload(StoredFile.Board, Models[0].Bytes).Fields.ReadText());
    }

    [TestMethod]
    public void FaultsAreSavedOnlyWhileDisarmedAndSeldomAndSurviveRestarts()
    {
        LinkRig rig = LinkRig.Armed();
        rig.Run(30);
        void Raise(int detail)
        {
            rig.Device.Log.Add(Fault.Electrodes, 5_000_000, detail);
            rig.Run(0.5);
        }

        Assert.IsEmpty(rig.Flash.CutsDuring(() => Raise(1)));
        rig.Ask(MessageType.Stop);
        Assert.IsNotEmpty(rig.Flash.CutsDuring(() => rig.Run(0.5)));
        Assert.IsEmpty(rig.Flash.CutsDuring(() => Raise(2)));
        foreach (Flash cut in rig.Flash.CutsDuring(() => rig.Run(30)))
        {
            Assert.AreEqual(new LoggedFault(Fault.Electrodes, 1, 5, 1), Log(new LinkRig(flash: cut))[0]);
        }

        rig = new LinkRig(flash: rig.Flash);
        Enumerable.Range(3, 23).ToList().ForEach(Raise);
        Assert.AreEqual(new LoggedFault(Fault.Electrodes, 1, 5, 2), Log(rig)[0]);
        Assert.AreEqual(new LoggedFault(Fault.Electrodes, 0, 5, 25), Log(rig)[^1]);
    }

    [TestMethod]
    public void FramesThatTheFlashCostAreNotLoggedAndOthersAre()
    {
        LinkRig rig = LinkRig.Stopped();
        rig.Flash.Spoil = (_, bytes) =>
        {
            rig.Hardware.Parts.Time.Advance(60_000);
            return bytes;
        };
        Assert.AreEqual(Result.Done, rig.Upload(StoredFile.Board, BoardFile.Write(rig.Device.Board)).Result);
        for (long endUs = rig.NowUs + 3_000_000; rig.NowUs < endUs; rig.Step())
        {
            Assert.AreEqual(0, rig.Device.Status.Faults);
        }

        Assert.IsGreaterThan(10, rig.Info().Counters.LostFrames);
        Assert.IsEmpty(Log(rig));

        rig.Hardware.Parts.Time.Advance(60_000);
        rig.Run(0.5);

        // A front end that does not come back after a stall is a fault all the same.
        Assert.AreEqual(Result.Done, rig.Upload(StoredFile.Board, BoardFile.Write(rig.Device.Board)).Result);
        rig.Hardware.DataReadyStuck = true;
        rig.Run(3);
        Assert.AreEqual("FramesLost FrontEnd", string.Join(' ', Log(rig).Select(entry => entry.Fault)));
    }

    private static LoggedFault[] Log(LinkRig rig) => BoardClient.ReadLog(rig.Ask(MessageType.Log).Fields);

    private static LinkRig With(int models)
    {
        LinkRig rig = LinkRig.Stopped();
        Array.ForEach(Models[..models], model => Assert.AreEqual(Result.Done, rig.Deploy(model).Result));
        return rig;
    }

    /// <summary>Which of the models a restart runs, byte for byte, or -1.</summary>
    private static int Booted(Flash flash)
    {
        byte[] running = ModelFile.Write(new LinkRig(flash: flash).Device.Running);
        return Array.FindIndex(Models, model => model.Bytes.SequenceEqual(running));
    }
}
