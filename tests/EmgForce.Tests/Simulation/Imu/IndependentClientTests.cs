using System.Device.I2c;
using System.Numerics;
using EmgForce.Devices.Imu;
using EmgForce.Simulation.Chips;
using EmgForce.Tests.Devices.Imu;
using Iot.Device.Lsm9Ds1;
using Iot.Device.Mpu6886;

namespace EmgForce.Tests.Simulation.Imu;

/// <summary>Drivers that others wrote for the real chips must get the right values from the simulated ones.</summary>
[TestClass]
public sealed class IndependentClientTests
{
    [TestMethod]
    public void TheMpu6886BindingReadsWhatTheChipFeels()
    {
        ImuRig rig = new(ImuKind.Mpu6886, spi: false);
        using Mpu6886AccelerometerGyroscope client = new(new Bus(rig, 0x68));

        AssertNear(rig.Felt[..3], client.GetAccelerometer(), 0.002);
        AssertNear(rig.Felt[3..6], client.GetGyroscope(), 0.05);
        Assert.AreEqual(32, client.GetInternalTemperature().DegreesCelsius, 0.01);
        Assert.IsEmpty(rig.Chip.Violations);
    }

    // The binding divides counts by the whole part of 32768 / range. That is undone here, and ST's sensitivity applied.
    [TestMethod]
    [DataRow(AccelerationScale.Scale02G, 32768 / 2 * 0.061e-3, AngularRateScale.Scale0245Dps, 32768 / 245 * 8.75e-3)]
    [DataRow(AccelerationScale.Scale04G, 32768 / 4 * 0.122e-3, AngularRateScale.Scale0500Dps, 32768 / 500 * 17.5e-3)]
    [DataRow(AccelerationScale.Scale08G, 32768 / 8 * 0.244e-3, AngularRateScale.Scale2000Dps, 32768 / 2000 * 70e-3)]
    [DataRow(AccelerationScale.Scale16G, 32768 / 16 * 0.732e-3, AngularRateScale.Scale2000Dps, 32768 / 2000 * 70e-3)]
    public void TheLsm9Ds1BindingReadsEveryRange(AccelerationScale g, double gFactor, AngularRateScale dps, double dpsFactor)
    {
        ImuRig rig = new(ImuKind.Lsm9Ds1, spi: false);
        using Lsm9Ds1AccelerometerAndGyroscope client = new(new Bus(rig, 0x6B), g, dps);

        AssertNear(rig.Felt[..3], client.Acceleration * (float)gFactor, 0.001);
        AssertNear(rig.Felt[3..6], client.AngularRate * (float)dpsFactor, 0.05);
        Assert.IsEmpty(rig.Chip.Violations);
    }

    [TestMethod]
    [DataRow(MagneticInductionScale.Scale04G, 32768 / 4 * 0.14e-3)]
    [DataRow(MagneticInductionScale.Scale08G, 32768 / 8 * 0.29e-3)]
    [DataRow(MagneticInductionScale.Scale12G, 32768 / 12 * 0.43e-3)]
    [DataRow(MagneticInductionScale.Scale16G, 32768 / 16 * 0.58e-3)]
    public void TheMagnetometerBindingSeesItsOwnMirroredFrame(MagneticInductionScale scale, double factor)
    {
        ImuRig rig = new(ImuKind.Lsm9Ds1, spi: false);
        using Lsm9Ds1Magnetometer client = new(new Bus(rig, 0x1E), scale);

        AssertNear([-rig.Felt[6], rig.Felt[7], rig.Felt[8]], client.MagneticInduction * (float)factor, 0.001);

        // It writes its five control registers in one burst, without the flag.
        Assert.AreEqual(Violation.BurstWithoutIncrementFlag, rig.Chip.Violations.Single());
    }

    private static void AssertNear(double[] expected, Vector3 actual, double tolerance)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            Assert.AreEqual(expected[axis], actual[axis], tolerance, $"axis {axis}");
        }
    }

    /// <summary>The bindings wait in real time, so virtual time passes generously before each transfer.</summary>
    private sealed class Bus(ImuRig rig, int address) : I2cDevice
    {
        public override I2cConnectionSettings ConnectionSettings { get; } = new(1, address);

        public override void Read(Span<byte> buffer) => WriteRead([], buffer);

        public override void Write(ReadOnlySpan<byte> buffer) => WriteRead(buffer, []);

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            rig.Time.Advance(50_000);
            byte[] read = new byte[readBuffer.Length];
            Assert.IsTrue(rig.Chip.OpenI2c(address).Transfer(writeBuffer.ToArray(), writeBuffer.Length, read, read.Length));
            read.CopyTo(readBuffer);
        }
    }
}
