using EmgForce.Devices.Actuators;
using EmgForce.Devices.Buses;
using EmgForce.Simulation.Actuators;
using EmgForce.Tests.Devices.Actuators;

namespace EmgForce.Tests.Simulation.Actuators;

/// <summary>The simulated actuators notice what the drivers' tests rely on them to notice.</summary>
[TestClass]
public sealed class SimulatedLimbTests
{
    [TestMethod]
    [DataRow("03400001 030B0005", 7, LimbViolation.EepromWriteWithTorqueOn)]
    [DataRow("03740000100000", 6, LimbViolation.ValueOutOfRange)]
    [DataRow("03620080", 4, LimbViolation.ValueOutOfRange)]
    [DataRow("0374000008", 5, LimbViolation.BadPacket)]
    [DataRow("03840000080000", 7, LimbViolation.UnknownRegister)]
    [DataRow("03740000020000", 0, LimbViolation.GoalOutsideLimits)]
    [DataRow("77", 2, LimbViolation.BadPacket)]
    internal void ADynamixelRefusesAsItsManualSays(string bodies, int error, LimbViolation violation)
    {
        var rig = new LimbRig(ActuatorKind.Dynamixel);
        byte[][] replies =
            [.. bodies.Split(' ').Select(body => Ask(rig, SimulatedDynamixelBus.Frame(1, Convert.FromHexString(body))))];
        Assert.AreEqual((error, violation), (replies[^1][8], rig.Actuators.Violations.Single()));
    }

    [TestMethod]
    public void ADynamixelGivesTheManualsReplyAndRefusesGoalsOnceItsWatchdogTrips()
    {
        var rig = new LimbRig(ActuatorKind.Dynamixel);
        rig.Wrist.Position = 166;
        byte[] read = Convert.FromHexString("FFFFFD0001070002840004001D15");
        Assert.AreEqual("FFFFFD000108005500A60000008CC0", Convert.ToHexString(Ask(rig, read)));
        Ask(rig, SimulatedDynamixelBus.Frame(1, [3, 64, 0, 1]));
        Ask(rig, SimulatedDynamixelBus.Frame(1, [3, 98, 0, 1]));
        rig.Hang(20);
        Assert.AreEqual(4, Ask(rig, SimulatedDynamixelBus.Frame(1, [3, 116, 0, 0, 8, 0, 0]))[8]);
    }

    [TestMethod]
    [DataRow(ActuatorKind.Dynamixel, "FFFFFD0001030001194F", LimbViolation.BadChecksum)]
    [DataRow(ActuatorKind.Dynamixel, "FFFFFD0001030001194EFF", LimbViolation.BusCollision)]
    [DataRow(ActuatorKind.AbilityHand, "7E50A20F7E", LimbViolation.BadChecksum)]
    [DataRow(ActuatorKind.AbilityHand, "7E50129E7E", LimbViolation.BadPacket)]
    internal void ABadFrameIsListed(ActuatorKind kind, string hex, LimbViolation violation)
    {
        var rig = new LimbRig(kind);
        Ask(rig, Convert.FromHexString(hex));
        Assert.AreEqual(violation, rig.Actuators.Violations.Single());
    }

    [TestMethod]
    [DataRow("0020 FE79", LimbViolation.PrescaleWhileAwake)]
    [DataRow("FE79 0020 0A00003301", LimbViolation.OscillatorNotSettled)]
    [DataRow("0030 0A00003301 0020", LimbViolation.WrongPwmFrequency)]
    [DataRow("5000", LimbViolation.UnknownRegister)]
    internal void APca9685ListsABadSequence(string writes, LimbViolation violation)
    {
        var rig = new LimbRig(ActuatorKind.Pca9685);
        foreach (byte[] write in writes.Split(' ').Select(Convert.FromHexString))
        {
            rig.Actuators.OpenI2c(0x40).Transfer(write, write.Length, [], 0);
        }

        Assert.Contains(violation, rig.Actuators.Violations);
    }

    private static byte[] Ask(LimbRig rig, byte[] request)
    {
        ISerialLine line = rig.Actuators.OpenSerial();
        byte[] reply = new byte[100];
        line.Write(request, 0, request.Length);
        rig.Hang(5);
        return reply[..line.Read(reply, 0, reply.Length)];
    }
}
