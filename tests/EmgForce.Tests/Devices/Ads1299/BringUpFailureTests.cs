using EmgForce.Devices.Ads1299;
using EmgForce.Simulation.Chips;

namespace EmgForce.Tests.Devices.Ads1299;

[TestClass]
public sealed class BringUpFailureTests
{
    private const int NoRegister = FrontEndFailure.NoRegister;

    [TestMethod]
    [DataRow(0, 0x00, FrontEndFault.AllZeros)]
    [DataRow(1, 0x00, FrontEndFault.AllZeros)]
    [DataRow(1, 0xFF, FrontEndFault.AllOnes)]
    internal void StuckMisoNamesTheChip(int broken, int level, FrontEndFault fault)
    {
        var rig = new FrontEndRig(16) { Miso = (select, value) => select == broken ? level : value };
        AssertFailure(rig.BringUp(), fault, 0, 0x3E, level, broken);
    }

    [TestMethod]
    public void WrongClockPhaseIsRecognisedOnEveryChip()
    {
        foreach (ChipKind kind in Enum.GetValues<ChipKind>().Except([ChipKind.Unknown]))
        {
            var late = new FrontEndRig(8, new() { Kind = kind, SpiMode = 0 });
            var early = new FrontEndRig(8, new() { Kind = kind }) { Miso = (_, value) => value << 1 };
            Assert.AreEqual(FrontEndFault.BitShift, late.BringUp().Driver.Failure.Fault, $"{kind}");
            Assert.AreEqual(FrontEndFault.BitShift, early.BringUp().Driver.Failure.Fault, $"{kind}");
        }
    }

    [TestMethod]
    [DataRow(0x53)]
    [DataRow(0xB6)]
    [DataRow(0x93)]
    public void OtherChipsAreRefused(int id) =>
        AssertFailure(new FrontEndRig(4, new() { Id = (byte)id }).BringUp(), FrontEndFault.UnknownId, 0, 0x3E, id);

    [TestMethod]
    [DataRow(0x1E, ChipKind.Ads1299)]
    [DataRow(0xFE, ChipKind.Ads1299)]
    [DataRow(0xD0, ChipKind.Ads1294)]
    [DataRow(0xD2, ChipKind.Ads1298)]
    internal void RevisionsAndRVersionsAreAccepted(int id, ChipKind kind)
    {
        FrontEndRig rig = new FrontEndRig(4, new() { Kind = kind, Id = (byte)id }).BringUp();
        Assert.AreEqual(kind, rig.Driver.Kind);
        rig.AssertReplays(3);
    }

    [TestMethod]
    [DataRow(8, false, 9)]
    [DataRow(16, false, 17)]
    [DataRow(16, true, int.MaxValue)]
    public void TooFewChannels(int fitted, bool chained, int wanted)
    {
        FrontEndRig rig = new FrontEndRig(fitted, chained: chained).BringUp(channels: wanted);
        AssertFailure(rig, FrontEndFault.TooFewChannels, NoRegister, wanted, fitted);
    }

    [TestMethod]
    [DataRow(4000, 8, FrontEndFault.UnsupportedRate, 4000)]
    [DataRow(0, 8, FrontEndFault.UnsupportedRate, 0)]
    [DataRow(1000, -1, FrontEndFault.NoChannels, -1)]
    internal void BadRequestsNeverReachTheBus(int rateHz, int channels, FrontEndFault fault, int actual)
    {
        FrontEndRig rig = new FrontEndRig(8).BringUp(rateHz, channels);
        AssertFailure(rig, fault, NoRegister, 0, actual);
        Assert.AreEqual(0, rig.Transfers);
    }

    [TestMethod]
    public void ChainedAds129xIsRefused()
    {
        var rig = new FrontEndRig(16, new() { Kind = ChipKind.Ads1298 }, chained: true);
        AssertFailure(rig.BringUp(), FrontEndFault.UnsupportedChain, 0, 0x3E, 0x92);
    }

    [TestMethod]
    public void MixedFamiliesAreRefused()
    {
        var rig = new FrontEndRig(16) { Miso = (select, value) => select == 1 && value == 0x3E ? 0x92 : value };
        AssertFailure(rig.BringUp(), FrontEndFault.MixedFamilies, 0, 0x3E, 0x92, chip: 1);
    }

    [TestMethod]
    [DataRow(0x01, 0x94)]
    [DataRow(0x03, 0xEC)]
    [DataRow(0x04, 0x00)]
    [DataRow(0x0C, 0x60)]
    [DataRow(0x17, 0x02)]
    public void ADamagedWriteStopsBringUpBeforeAnyLeadOffCurrent(int register, int expected)
    {
        var rig = new FrontEndRig(8)
        {
            Mosi = (opcode, at, value) => opcode == 0x40 + register && at == 2 ? value ^ 0x08 : value,
        };
        AssertFailure(rig.BringUp(), FrontEndFault.ReadBackMismatch, register, expected, expected ^ 0x08);
        Assert.AreEqual(0, rig.FrontEnd.Chips[0].Peek(0x0F) | rig.FrontEnd.Chips[0].Peek(0x10));
    }

    [TestMethod]
    public void ALostWriteIsAMismatchAndNotADeadChip()
    {
        var rig = new FrontEndRig(8) { Mosi = (opcode, _, value) => opcode == 0x57 ? 0 : value };
        AssertFailure(rig.BringUp(), FrontEndFault.ReadBackMismatch, 0x17, 0x02, 0x00);
    }

    private static void AssertFailure(
        FrontEndRig rig, FrontEndFault fault, int register, int expected, int actual, int chip = 0)
    {
        FrontEndFailure failure = rig.Driver.Failure;
        Assert.AreEqual(FrontEndState.Failed, rig.Driver.State);
        Assert.AreEqual(
            (fault, chip, register, expected, actual),
            (failure.Fault, failure.Chip, failure.Register, failure.Expected, failure.Actual));
        Assert.IsFalse(rig.Driver.Step());
        Assert.AreEqual(long.MaxValue, rig.FrontEnd.NextFrameAtUs);
    }
}
