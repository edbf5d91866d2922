using CsCheck;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Actuators.Dynamixel;
using EmgForce.Simulation.Actuators;
using EmgForce.Tests.Support;
using static EmgForce.Tests.Devices.Actuators.LimbRig;

namespace EmgForce.Tests.Devices.Actuators;

[TestClass]
public sealed class DynamixelTests
{
    [TestMethod]
    [DataRow("FFFFFD0001030001194E", DisplayName = "ping")]
    [DataRow("FFFFFD0001070002840004001D15", DisplayName = "read")]
    [DataRow("FFFFFD0001090003740000020000CA89", DisplayName = "write")]
    [DataRow("FFFFFD00010300082F4E", DisplayName = "reboot")]
    [DataRow("FFFFFD00FE090082840004000102CEFA", DisplayName = "sync read")]
    [DataRow("FFFFFD00FE11008374000400019600000002AA0000008287", DisplayName = "sync write")]
    public void TheManualsInstructionsAreBuilt(string hex)
    {
        byte[] packet = Convert.FromHexString(hex);
        Assert.AreEqual(hex, Build(packet[4], packet[7..^2]));
        Assert.AreEqual(hex, Convert.ToHexString(SimulatedDynamixelBus.Frame(packet[4], packet[7..^2])));
    }

    [TestMethod]
    [DataRow("FFFFFD000107005500060426655D", 1, "060426")]
    [DataRow("FFFFFD000108005500A60000008CC0", 1, "A6000000")]
    [DataRow("FFFFFD0002080055001F080000BABE", 2, "1F080000")]
    [DataRow("FFFFFD000104005500A10C", 1, "")]
    public void TheManualsRepliesAreRead(string hex, int id, string data)
    {
        Assert.AreEqual(data, Parse(Convert.FromHexString(hex), id));
        Assert.IsNull(Parse(Convert.FromHexString(hex), id + 1));
    }

    [TestMethod]
    public void StuffingAgreesWithTheSimulatedBusBothWays()
    {
        Assert.AreEqual("FFFFFD00010A00037400FFFFFDFD0021E7", Build(1, Convert.FromHexString("037400FFFFFD00")));
        Gen<byte[]> awkward = Gen.Int[0, 3].Select(pick => new byte[] { 0xFF, 0xFF, 0xFD, 0x00 }[pick]).Array[0, 12];
        foreach ((byte[] data, byte[] noise) in Gen.Select(awkward, awkward).Cases(3000))
        {
            Assert.AreEqual(Convert.ToHexString(SimulatedDynamixelBus.Frame(7, [3, .. data])), Build(7, [3, .. data]));
            Assert.AreEqual(Convert.ToHexString(data), Parse([.. noise, .. SimulatedDynamixelBus.Frame(7, [0x55, 0, .. data])], 7));
        }
    }

    [TestMethod]
    [DataRow(SimulatedDynamixel.Xl330, 400, 240)]
    [DataRow(SimulatedDynamixel.Xm430, 400, 240)]
    [DataRow(SimulatedDynamixel.Xl430, 1290, 1050)]
    public void EachFamilyIsLimitedInItsOwnUnits(int model, int coolMa, int warmMa)
    {
        var rig = new LimbRig(ActuatorKind.Dynamixel);
        Servos(rig)[1].Model = model;
        Assert.AreEqual(coolMa, rig.Start().Grip().Finger.CurrentMa, 10);
        rig.Actuators.TemperatureC = SimulatedLimb.WarmC;
        rig.Hold(500);
        Assert.AreEqual(warmMa, rig.Finger.CurrentMa, 10);
        rig.AssertLawful();
    }

    [TestMethod]
    public void TheWatchdogIsOnAndRecoveryWearsNoEeprom()
    {
        LimbRig rig = new LimbRig(ActuatorKind.Dynamixel).Start();
        rig.Run(3000, () => Assert.IsFalse(rig.Wrist.IsDriven && Servos(rig).Any(servo => servo.WatchdogTripped)));
        rig.Hang(101);
        Assert.IsTrue(rig.Wrist.IsDriven && Servos(rig).All(servo => servo.WatchdogTripped));
        rig.Await(LimbHealth.Starting, 75);
        rig.Await(LimbHealth.Good, 1200);
        rig.Actuators.PowerCycle();
        rig.Await(LimbHealth.Silent, 75);
        rig.Start();
        Assert.IsTrue(Servos(rig).All(servo => servo.EepromWrites == 1 && !servo.WatchdogTripped));
    }

    [TestMethod]
    public void TheGripOpensWhileAnotherServoIsMissing()
    {
        LimbRig rig = new LimbRig(ActuatorKind.Dynamixel).Start().Grip();
        (rig.Actuators.FaultyJoint, rig.Actuators.Silent) = (0, true);
        rig.Open(2000);
        Assert.AreEqual((LimbHealth.Silent, 0), (rig.Limb.Health, rig.Limb.TroubledJoint));
        Assert.IsLessThan(-0.2, rig.Share(rig.Finger));
        rig.AssertLawful();
    }

    [TestMethod]
    [DataRow(true, LimbHealth.Overheated)]
    [DataRow(false, LimbHealth.HardwareError)]
    internal void AShutDownServoIsNamedAndRebootedOnceTheCauseHasGone(bool hot, LimbHealth health)
    {
        LimbRig rig = new LimbRig(ActuatorKind.Dynamixel).Start().Grip();
        SimulatedLimb bus = rig.Actuators;
        (bus.FaultyJoint, bus.HardwareError, bus.TemperatureC) = (1, !hot, hot ? SimulatedLimb.ShutdownC : SimulatedLimb.CoolC);
        rig.Await(health, 75);
        rig.Run(5000, () => Assert.AreEqual((health, 1, false), (rig.Limb.Health, rig.Limb.TroubledJoint, rig.Finger.IsDriven)));
        (bus.HardwareError, bus.TemperatureC) = (false, SimulatedLimb.CoolC);
        rig.Start().Open(1000);
        Assert.IsLessThan(-0.1, rig.Share(rig.Finger));
        rig.AssertLawful();
    }

    [TestMethod]
    public void AJointFoundOutsideItsLimitsIsOnlyLedInward()
    {
        var rig = new LimbRig(ActuatorKind.Dynamixel);
        rig.Wrist.Position = 700;
        rig.Start().Drive(200, -Full, 0);
        Assert.AreEqual(700, rig.Wrist.Position);
        rig.Drive(500, Full, 0);
        Assert.AreEqual(1212, rig.Wrist.Position, 2);
        rig.AssertLawful();
    }

    [TestMethod]
    [DataRow(57_600, 3)]
    [DataRow(1_000_000, 16)]
    public void ASlowOrFullBusStillWorks(int baud, int servos) => DriveMany(ActuatorKind.Dynamixel, baud, servos);

    internal static void DriveMany(ActuatorKind kind, int baud, int servos)
    {
        var rig = new LimbRig(kind, setup =>
        {
            setup.Uart.Baud = baud;
            setup.Dofs[GripDof].Joints =
                [.. Enumerable.Range(2, servos - 1).Select(id => new JointSetup { Output = id, Max = 1024 })];
        });
        rig.Await(LimbHealth.Good, 15_000);
        rig.Drive(1500, Full, Full);
        Assert.IsTrue(rig.Actuators.Joints.All(joint => joint.Position == joint.Setup.Max));
        rig.AssertLawful();
    }

    private static IReadOnlyList<SimulatedDynamixel> Servos(LimbRig rig) => ((SimulatedDynamixelBus)rig.Actuators).Servos;

    private static string Build(int id, byte[] body)
    {
        var packet = new Packet();
        packet.Begin(id, (Instruction)body[0]);
        foreach (byte[] field in body[1..].Chunk(1 + (body.Length % 4)))
        {
            packet.Put(BitConverter.ToInt32([.. field, 0, 0, 0]), field.Length);
        }

        packet.Seal();
        return Convert.ToHexString(packet.Bytes, 0, packet.Length);
    }

    private static string Parse(byte[] bytes, int id)
    {
        var reader = new StatusReader { Count = bytes.Length };
        bytes.CopyTo(reader.Bytes, 0);
        int outcome;
        while ((outcome = reader.Next(id, StatusReader.Seed(id))) == StatusReader.Searching)
        {
        }

        reader.Unstuff();
        return outcome == StatusReader.Found ? Convert.ToHexString(reader.Bytes, reader.DataAt, reader.DataSize) : null;
    }
}
