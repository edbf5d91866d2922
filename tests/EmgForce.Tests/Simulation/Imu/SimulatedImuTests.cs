using EmgForce.Devices.Imu;
using EmgForce.Simulation.Chips;
using EmgForce.Tests.Devices.Imu;

namespace EmgForce.Tests.Simulation.Imu;

[TestClass]
public sealed class SimulatedImuTests
{
    private const int Main = 5, Magnetometer = 4;

    [TestMethod]
    [DataRow(ImuKind.Mpu6886, "7519", Violation.UnwritableRegister)]
    [DataRow(ImuKind.Mpu6886, "1C11", Violation.ReservedBits)]
    [DataRow(ImuKind.Mpu6886, "6B80 F500", Violation.AccessDuringReset)]
    [DataRow(ImuKind.Lsm9Ds1, "1400", Violation.UnwritableRegister)]
    [DataRow(ImuKind.Lsm9Ds1, "107C", Violation.ReservedBits)]
    [DataRow(ImuKind.Lsm9Ds1, "2205 8F00", Violation.AccessDuringReset)]
    internal void MisuseIsListed(ImuKind kind, string transfers, Violation expected)
    {
        ImuRig rig = Powered(kind);
        Send(rig, Main, transfers);
        Assert.AreEqual(expected, rig.Chip.Violations.Single());
    }

    [TestMethod]
    [DataRow(0, 1_000_000, 3, Violation.AccessBeforePowerUp)]
    [DataRow(50_000, 12_000_000, 3, Violation.ClockTooFast)]
    [DataRow(50_000, 1_000_000, 1, Violation.WrongSpiMode)]
    internal void AnImproperTransferGetsNoAnswer(int waitUs, int clockHz, int mode, Violation expected)
    {
        ImuRig rig = new(ImuKind.Mpu6886, spi: true);
        rig.Time.Advance(waitUs);
        byte[] read = [9, 9];
        rig.Chip.OpenSpi(Main, clockHz, mode).Transfer([0xF5, 0], read, 0, 2);
        Assert.AreEqual((0, expected), (read[1], rig.Chip.Violations.Single()));
    }

    [TestMethod]
    public void TheMpu6886StartsAsleepAndFlagsEachSampleOnce()
    {
        ImuRig rig = Powered(ImuKind.Mpu6886);
        Assert.AreEqual("000000", Send(rig, Main, "3801 BA000000"));
        Send(rig, Main, "6B01");
        rig.Time.Advance(50_000);
        Assert.AreEqual("011000", Send(rig, Main, "BA000000"));
        Assert.AreEqual("001000", Send(rig, Main, "BA000000"));
    }

    [TestMethod]
    public void TheMagnetometerStepsThroughItsAddressesOnlyOnRequest()
    {
        ImuRig rig = Powered(ImuKind.Lsm9Ds1);
        Assert.AreEqual("101010", Send(rig, Magnetometer, "A0000000"));
        Assert.AreEqual("100003", Send(rig, Magnetometer, "E0000000"));
    }

    [TestMethod]
    public void AChipWhoseI2cIsSwitchedOffStopsAcknowledging()
    {
        ImuRig rig = new(ImuKind.Lsm9Ds1, spi: false);
        rig.Time.Advance(50_000);
        Assert.IsTrue(rig.Chip.OpenI2c(0x6B).Transfer([0x23, 0x04], 2, [], 0));
        Assert.IsFalse(rig.Chip.OpenI2c(0x6B).Transfer([0x0F], 1, new byte[1], 1));
    }

    private static ImuRig Powered(ImuKind kind)
    {
        ImuRig rig = new(kind, spi: true);
        rig.Time.Advance(50_000);
        return rig;
    }

    /// <summary>Gives what the last transfer read after its address byte.</summary>
    private static string Send(ImuRig rig, int select, string transfers)
    {
        byte[] read = [];
        foreach (byte[] write in transfers.Split().Select(Convert.FromHexString))
        {
            read = new byte[write.Length];
            rig.Chip.OpenSpi(select, 1_000_000, 3).Transfer(write, read, 0, write.Length);
        }

        return Convert.ToHexString(read[1..]);
    }
}
