using EmgForce.Devices.Ads1299;
using EmgForce.Simulation.Chips;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Devices.Ads1299;

[TestClass]
public sealed class Ads1299DriverTests
{
    [TestMethod]
    [DataRow(ChipKind.Ads1299, 8, false)]
    [DataRow(ChipKind.Ads1299x6, 6, false)]
    [DataRow(ChipKind.Ads1299x4, 4, false)]
    [DataRow(ChipKind.Ads1298, 8, false)]
    [DataRow(ChipKind.Ads1296, 6, false)]
    [DataRow(ChipKind.Ads1294, 4, false)]
    [DataRow(ChipKind.Ads1299, 8, true)]
    [DataRow(ChipKind.Ads1299x6, 6, true)]
    [DataRow(ChipKind.Ads1299x4, 4, true)]
    internal void EveryLayoutReturnsTheExactCountsAndLeadOff(ChipKind kind, int channelsPerChip, bool chained)
    {
        var random = new Random(1);
        var options = new ChipOptions { Kind = kind };
        foreach (int rateHz in new[] { 250, 500, 1000, 2000 })
        {
            for (int channels = 1; channels <= 2 * channelsPerChip; channels++)
            {
                Check(new FrontEndRig(channels, options, chained).BringUp(rateHz), rateHz);
                Check(new FrontEndRig(channels, options, chained).BringUp(rateHz, continuous: true), rateHz);
            }
        }

        void Check(FrontEndRig rig, int rateHz)
        {
            int before = rig.Transfers;
            rig.AssertReplays(10);
            Assert.AreEqual(10 * rig.FrontEnd.ChipSelects().Length, rig.Transfers - before);
            Assert.AreEqual(1_000_000 / rateHz, rig.FrontEnd.NextFrameAtUs - rig.Clock.NowUs());
            Assert.AreEqual(kind, rig.Driver.Kind);
            Assert.AreEqual(rig.FrontEnd.VoltsPerCount * 1e12, rig.Driver.PicovoltsPerCount, 0.5);
            Assert.AreEqual(0, rig.LeadOffMask);

            rig.Electrodes.LiftedMask = random.Next(1 << rig.Driver.Channels);
            Assert.IsTrue(rig.ReadNext());
            Assert.AreEqual(rig.Electrodes.LiftedMask, rig.LeadOffMask);
            Assert.AreEqual(0, rig.FrontEnd.UnreadFrames);
            Assert.IsEmpty(rig.FrontEnd.Violations);
        }
    }

    [TestMethod]
    [DataRow(ChipKind.Ads1299, "94C0EC00" + "6060608181818181" + "07070707")]
    [DataRow(ChipKind.Ads1298, "8500CC03" + "6060608181818181" + "07070707")]
    internal void WritesTheDatasheetValues(ChipKind kind, string expected)
    {
        SimulatedAds1299 chip = new FrontEndRig(3, new() { Kind = kind }).BringUp().FrontEnd.Chips[0];
        Assert.AreEqual(expected, string.Concat(Enumerable.Range(1, 16).Select(at => $"{chip.Peek(at):X2}")));
    }

    [TestMethod]
    [DataRow(4, false, 16)]
    [DataRow(8, false, 28)]
    [DataRow(9, false, 35)]
    [DataRow(16, false, Ads1299Driver.MaxFrameBytes)]
    [DataRow(4, true, 16)]
    [DataRow(16, true, 55)]
    public void ReadsOnlyTheChannelsInUse(int channels, bool chained, int frameBytes)
    {
        FrontEndRig rig = new FrontEndRig(16, chained: chained).BringUp(channels: channels);
        Assert.AreEqual(frameBytes, rig.Driver.FrameBytes);
        rig.AssertReplays(3);
    }

    [TestMethod]
    public void OnlyTheFirstChipDrivesBias()
    {
        IReadOnlyList<SimulatedAds1299> chips = new FrontEndRig(16).BringUp().FrontEnd.Chips;
        Assert.AreEqual((0xEC, 0xE0), (chips[0].Peek(3), chips[1].Peek(3)));
    }

    [TestMethod]
    [DataRow(true, -0.025)]
    [DataRow(false, -0.025)]
    [DataRow(false, 0.025)]
    public void RestartsFromAnyStateOnAnyOscillator(bool hasResetPin, double clockError)
    {
        var options = new ChipOptions { ClockError = clockError, SpiClockHz = 3_900_000 };
        var rig = new FrontEndRig(12, options, hasResetPin: hasResetPin);
        rig.BringUp(2000, continuous: true).AssertReplays(20);
        rig.BringUp(250, channels: 3).AssertReplays(20);
        rig.FrontEnd.Chips[0].PowerCycle();
        Assert.AreEqual(FrontEndState.Failed, rig.BringUp(300).Driver.State);
        rig.BringUp().AssertReplays(20);
        Assert.IsEmpty(rig.FrontEnd.Violations);
    }

    [TestMethod]
    public void TwoChipsStayInStepOnASlowBus()
    {
        FrontEndRig rig = new FrontEndRig(16) { TransferUs = 300 }.BringUp();
        rig.AssertReplays(200);
        Assert.AreEqual(0, rig.FrontEnd.UnreadFrames);
    }

    [TestMethod]
    public void DoesNothingWhileIdleOrWaiting()
    {
        var rig = new FrontEndRig(8);
        Assert.IsFalse(rig.Driver.Step());
        rig.Driver.Start(1000, 8);
        Assert.IsTrue(rig.Driver.Step());
        rig.Clock.AdvanceTo(rig.Driver.WakeAtUs - 1);
        Assert.IsFalse(rig.Driver.Step());
        Assert.AreEqual(0, rig.Transfers);
    }

    [TestMethod]
    [DataRow(ChipKind.Ads1299, InputMode.Shorted, 0)]
    [DataRow(ChipKind.Ads1299, InputMode.TestSignal, 83_886)]
    [DataRow(ChipKind.Ads1298, InputMode.TestSignal, 41_943)]
    internal void InternalInputsIgnoreTheElectrodes(ChipKind kind, InputMode input, int amplitude)
    {
        FrontEndRig rig = new FrontEndRig(16, new() { Kind = kind }).BringUp(input: input);
        rig.Electrodes.LiftedMask = 0xFFFF;
        var levels = new HashSet<int>();
        for (int frame = 0; frame < 512; frame++)
        {
            Assert.IsTrue(rig.ReadNext());
            levels.UnionWith(Enumerable.Range(0, 16).Select(rig.Sample));
        }

        Assert.IsTrue(levels.SetEquals([-amplitude, amplitude]));
        Assert.AreEqual(0, rig.LeadOffMask);
    }

    [TestMethod]
    [DataRow(0, 0x00)]
    [DataRow(1, 0xFF)]
    public void ABadStatusOnEitherChipRejectsTheFrame(int broken, int level)
    {
        FrontEndRig rig = new FrontEndRig(16).BringUp();
        rig.Miso = (select, value) => select == broken ? level : value;
        Assert.IsFalse(rig.ReadNext());
    }

    [TestMethod]
    public void EitherElectrodeOfAPairCountsAsOff()
    {
        Ads1299Driver driver = new FrontEndRig(8).BringUp().Driver;
        Assert.AreEqual(0x81, driver.LeadOffMask([0x00, 0xC8, 0x10, 0x0F], 0));
        Assert.AreEqual(0x42, driver.LeadOffMask([0x00, 0xC0, 0x04, 0x2F], 0));
    }

    [TestMethod]
    public void FramesAllocateNothing()
    {
        int good = 0;
        Assert.AreEqual(0, Allocation.BytesOf(() =>
        {
            FrontEndRig rig = new FrontEndRig(16).BringUp();
            rig.AssertReplays(10);
            good = 0;
            return () =>
            {
                for (int frame = 0; frame < 1000; frame++)
                {
                    good += rig.ReadNext() && rig.LeadOffMask == 0 ? 1 : 0;
                }
            };
        }));
        Assert.AreEqual(1000, good);
    }
}
