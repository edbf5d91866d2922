using EmgForce.Devices.Ads1299;
using EmgForce.Simulation.Chips;

namespace EmgForce.Tests.Simulation.Chips;

[TestClass]
public sealed class SimulatedAds1299Tests
{
    // 1 mV × 24 × 2^23 / 4.5 V.
    private const int Millivolt = 44_739;

    [TestMethod]
    [DataRow(ChipKind.Ads1299, "3E96C060006161616161616161")]
    [DataRow(ChipKind.Ads1299x6, "3D96C060006161616161610000")]
    [DataRow(ChipKind.Ads1299x4, "3C96C060006161616100000000")]
    [DataRow(ChipKind.Ads1298, "92064040000000000000000000")]
    [DataRow(ChipKind.Ads1296, "91064040000000000000000000")]
    [DataRow(ChipKind.Ads1294, "90064040000000000000000000")]
    internal void RegistersStartAtTheirDefaults(ChipKind kind, string expected)
    {
        BareChip bare = new BareChip(options: new() { Kind = kind }).Awake();
        Assert.AreEqual(expected, bare.Send("200C" + new string('0', 26))[4..]);
    }

    [TestMethod]
    public void IsDeafUntilPoweredUpAndThenUntilSdatac()
    {
        var bare = new BareChip();
        bare.Clock.Advance(127_000);
        Assert.AreEqual("000000", bare.Send("11 200000"));
        bare.Clock.Advance(2_000);
        Assert.AreEqual("000000", bare.Send("200000"));
        Assert.AreEqual("00003E", bare.Send("11 200000"));
        bare.AssertViolations(Violation.AccessBeforePowerUp, Violation.CommandDuringContinuousRead);
    }

    [TestMethod]
    public void ResetRestoresDefaultsAndNeedsEighteenCycles()
    {
        BareChip bare = new BareChip().Converting();
        bare.Send("06");
        bare.Clock.Advance(8);
        bare.Send("11");
        bare.AssertViolations(Violation.AccessDuringReset);
        bare.Clock.Advance(1);
        Assert.AreEqual("000096", bare.Send("11 210000"));
        Assert.AreEqual(long.MaxValue, bare.Chip.NextFrameAtUs);
    }

    [TestMethod]
    [DataRow(0, 0x94)]
    [DataRow(1, 0x96)]
    public void ResetPulseNeedsTwoCycles(int widthUs, int config1)
    {
        BareChip bare = new BareChip().Converting();
        bare.Chip.Reset.Write(false);
        bare.Clock.Advance(widthUs);
        bare.Chip.Reset.Write(true);
        Assert.AreEqual(config1, bare.Chip.Peek(1));
        Assert.AreEqual(widthUs == 0, bare.Chip.Violations.Contains(Violation.ResetPulseTooShort));
    }

    [TestMethod]
    [DataRow("410084", Violation.ReservedBits)]
    [DataRow("410097", Violation.ReservedBits)]
    [DataRow("4300C0", Violation.ReservedBits)]
    [DataRow("440013", Violation.ReservedBits)]
    [DataRow("450070", Violation.ReservedBits)]
    [DataRow("440008", Violation.MicroampLeadOff)]
    [DataRow("44000C", Violation.MicroampLeadOff)]
    [DataRow("12FF0000", Violation.UnknownCommand)]
    [DataRow("04 08", Violation.UnknownCommand)]
    [DataRow("10 410094", Violation.CommandDuringContinuousRead)]
    internal void ListsMisuse(string transfers, Violation expected)
    {
        BareChip bare = new BareChip().Awake();
        bare.Send(transfers);
        bare.AssertViolations(expected);
    }

    [TestMethod]
    [DataRow(1, 4_000_000, "00003E", null)]
    [DataRow(1, 5_000_000, "000000", Violation.ClockTooFast)]
    [DataRow(0, 4_000_000, "00001F", Violation.WrongSpiMode)]
    internal void NeedsTheRightBus(int mode, int clockHz, string reply, Violation? expected)
    {
        BareChip bare = new BareChip(options: new() { SpiMode = mode, SpiClockHz = clockHz }).Awake();
        Assert.AreEqual(reply, bare.Send("200000"));
        bare.AssertViolations(expected == null ? [] : [expected.Value]);
    }

    [TestMethod]
    [DataRow("00", Millivolt, null)]
    [DataRow("450061", 0, null)]
    [DataRow("4500E0", 0, null)]
    [DataRow("450000", 1_864, null)]
    [DataRow("4200D3 450065", 83_886, null)]
    [DataRow("430060", 0x7FFFFF, Violation.ReferenceOff)]
    [DataRow("550020", 22_370, Violation.SharedReferenceClosed)]
    [DataRow("450068", 22_370, Violation.SharedReferenceClosed)]
    internal void SampleFollowsTheRegisters(string transfers, int expected, Violation? violation)
    {
        BareChip bare = new BareChip().Converting(transfers);
        Assert.AreEqual(expected, bare.NextSample());
        bare.AssertViolations(violation == null ? [] : [violation.Value]);
    }

    [TestMethod]
    public void RisingReferenceSpoilsTheScale()
    {
        BareChip bare = new BareChip().Awake();
        bare.Send("4300E0 450060 08");
        Assert.IsGreaterThan(2 * Millivolt, bare.NextSample());
        bare.AssertViolations(Violation.ReferenceNotSettled);
    }

    [TestMethod]
    [DataRow(0.19, 0x7FFFFF)]
    [DataRow(-0.19, -0x800000)]
    public void Clips(double volts, int expected)
    {
        BareChip bare = new BareChip(volts).Converting();
        Assert.AreEqual(expected, bare.NextSample());
        Assert.AreEqual(1, bare.Chip.ClippedSamples);
    }

    [TestMethod]
    public void KeepsOnlyTheNewestFrame()
    {
        BareChip bare = new BareChip().Converting();
        bare.Clock.Advance(4_004);
        Assert.IsTrue(bare.Chip.DataReady.IsHigh());
        bare.Clock.Advance(2_001);
        Assert.IsFalse(bare.Chip.DataReady.IsHigh());
        Assert.AreEqual($"00C00000{134_218:X6}", bare.Send("12000000000000"));
        Assert.IsTrue(bare.Chip.DataReady.IsHigh());
        Assert.AreEqual((3, 2), (bare.Chip.ConvertedFrames, bare.Chip.UnreadFrames));
    }

    [TestMethod]
    public void LateReadTearsInRdatacButNotWithRdata()
    {
        BareChip bare = new BareChip().Converting();
        bare.Clock.Advance(4_995);
        Assert.AreEqual($"00C00000{Millivolt:X6}", bare.Send("12000000000000"));
        bare.AssertViolations();
        Assert.AreEqual("C0000000C000", bare.Send("10 000000000000"));
        bare.AssertViolations(Violation.TornRead);
    }

    [TestMethod]
    [DataRow("4F0001 570002", "C01000")]
    [DataRow("500001 570002", "C00010")]
    [DataRow("4F0001 500001", "C00000")]
    [DataRow("570002", "C00000")]
    [DataRow("440001 4F0001 570002", "C00000")]
    public void LeadOffNeedsDcCurrentAndComparators(string transfers, string status)
    {
        BareChip bare = new BareChip().Converting(transfers);
        bare.Electrodes.LiftedMask = 1;
        bare.NextSample();
        Assert.AreEqual(status, bare.Send("12000000")[2..]);
    }

    [TestMethod]
    public void RateFollowsTheMasterClock()
    {
        BareChip bare = new BareChip(options: new() { ClockError = -0.02 }).Converting();
        bare.Clock.Advance(10_000_500);
        Assert.AreEqual(9_800 - 3, bare.Chip.ConvertedFrames);
    }

    [TestMethod]
    public void StartRestartsOnlyAStoppedChip()
    {
        BareChip bare = new BareChip().Converting();
        bare.NextSample();
        bare.Send("08");
        Assert.AreEqual(2 * Millivolt, bare.NextSample());
        bare.Send("0A 08");
        Assert.AreEqual(Millivolt, bare.NextSample());
    }

    [TestMethod]
    public void StandbyPausesAndSingleShotStops()
    {
        BareChip bare = new BareChip().Converting("570008");
        bare.Send("04");
        bare.Clock.Advance(50_000);
        Assert.AreEqual(0, bare.Chip.ConvertedFrames);
        bare.Send("02");
        bare.Clock.Advance(50_000);
        Assert.AreEqual(1, bare.Chip.ConvertedFrames);
    }

    [TestMethod]
    public void NoiseHasTheSizeAskedFor()
    {
        BareChip bare = new BareChip(0, new() { NoiseVoltsRms = 0.001 }).Converting();
        double rms = Math.Sqrt(Enumerable.Range(0, 4_000).Average(_ => Math.Pow(bare.NextSample(), 2)));
        Assert.AreEqual(Millivolt, rms, 0.05 * Millivolt);
    }
}
