using CsCheck;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Actuators.Feetech;
using EmgForce.Devices.Actuators.ServoBus;
using EmgForce.Simulation.Actuators;
using EmgForce.Tests.Support;
using static EmgForce.Tests.Devices.Actuators.LimbRig;

namespace EmgForce.Tests.Devices.Actuators;

[TestClass]
public sealed class FeetechTests
{
    /// <summary>Worked out by hand from the framing in Feetech's SDK.</summary>
    [TestMethod]
    public void PacketsAreFramedAsTheMakersAre()
    {
        var packet = new StsPacket();
        packet.BeginRead(1, StsAddress.Position, 2);
        Assert.AreEqual("FFFF0104023802BE", Sealed(packet));
        Assert.AreEqual("FFFF0104023802BE", Convert.ToHexString(SimulatedFeetechBus.Frame(1, [2, 0x38, 2])));
        packet.BeginGoals();
        packet.PutGoal(1, 2048);
        packet.PutGoal(2, 255);
        Assert.AreEqual("FFFFFE0A832A0201000802FF003E", Sealed(packet));
        Assert.AreEqual("1805", Parse(Convert.FromHexString("FFFF0104001805DD"), 1, 2));
    }

    [TestMethod]
    public void AReplyIsFoundPastNoiseAndTheEchoOfItsRequest()
    {
        Gen<byte[]> noise = Gen.Int[0, 2].Select(pick => new byte[] { 0xFF, 0x07, 0x00 }[pick]).Array[0, 12];
        foreach ((byte[] data, byte[] before) in Gen.Select(Gen.Byte.Array[11, 17], noise).Cases(2000))
        {
            byte[] echo = SimulatedFeetechBus.Frame(7, [2, 48, (byte)data.Length]), reply = SimulatedFeetechBus.Frame(7, [0, .. data]);
            Assert.AreEqual(Convert.ToHexString(data), Parse([.. before, .. echo, .. reply], 7, data.Length));
            reply[data[0] % reply.Length] ^= (byte)(data[1] | 1);
            Assert.IsNull(Parse([.. echo, .. reply], 7, data.Length));
        }
    }

    [TestMethod]
    public void AGripOutlastsTheOverloadProtectionAndIsCutBackByHeat()
    {
        LimbRig rig = new LimbRig(ActuatorKind.Feetech).Start().Grip();
        rig.Run(5000, () => Assert.AreEqual((LimbHealth.Good, 1800), (rig.Limb.Health, rig.Finger.CurrentMa)));
        rig.Actuators.TemperatureC = SimulatedLimb.WarmC;
        rig.Await(LimbHealth.Warm, 75);
        rig.Hold(500);
        Assert.AreEqual(1080, rig.Finger.CurrentMa);
        rig.Actuators.TemperatureC = SimulatedLimb.OverheatedC;
        rig.Await(LimbHealth.Overheated, 75);
        rig.Open(1500);
        Assert.IsLessThan(-0.1, rig.Share(rig.Finger));
        rig.AssertLawful();
    }

    [TestMethod]
    [DataRow(true, LimbHealth.Overheated)]
    [DataRow(false, LimbHealth.HardwareError)]
    internal void AServoThatHasLetGoIsNamedAndTakenUpWhereItIs(bool hot, LimbHealth health)
    {
        LimbRig rig = new LimbRig(ActuatorKind.Feetech).Start().Grip();
        SimulatedLimb bus = rig.Actuators;
        bus.FaultyJoint = 1;
        (bus.HardwareError, bus.TemperatureC) = (!hot, hot ? SimulatedLimb.ShutdownC : SimulatedLimb.CoolC);
        rig.Await(health, 75);
        rig.Finger.Position = 1700;
        rig.Run(5000, () => Assert.AreEqual((health, 1), (rig.Limb.Health, rig.Limb.TroubledJoint)));
        (bus.HardwareError, bus.TemperatureC) = (false, SimulatedLimb.CoolC);
        rig.Start().Hold(500);
        Assert.AreEqual((true, 1700), (rig.Finger.IsDriven, rig.Finger.Position));
        rig.AssertLawful();
    }

    [TestMethod]
    [DataRow(SimulatedFeetech.Mode, 1, DisplayName = "wheel mode")]
    [DataRow(SimulatedFeetech.ByteOrder, 1, DisplayName = "an SCS servo")]
    [DataRow(SimulatedFeetech.MinAngle, 2300, DisplayName = "outside its own limits")]
    [DataRow(SimulatedFeetech.MaxAngle, 0, DisplayName = "many turns")]
    public void AServoThatWouldMoveOnItsFirstGoalGetsNone(int address, int value)
    {
        var rig = new LimbRig(ActuatorKind.Feetech);
        Wrist(rig).Store(address, value);
        rig.Drive(3000, Full, 0);
        Assert.AreEqual((LimbHealth.HardwareError, 0), (rig.Limb.Health, rig.Limb.TroubledJoint));
        Assert.AreEqual((false, 2048), (rig.Wrist.IsDriven, rig.Wrist.Position));
    }

    [TestMethod]
    [DataRow(2)]
    [DataRow(-1)]
    public void ReportedTurnsAreIgnored(int turns)
    {
        var rig = new LimbRig(ActuatorKind.Feetech);
        Wrist(rig).Store(SimulatedFeetech.Phase, 0x10);
        Wrist(rig).Turns = turns;
        rig.Wrist.Position = 1800;
        rig.Start().Drive(500, Full, 0);
        Assert.AreEqual(2312, rig.Wrist.Position, 2);
        rig.AssertLawful();
    }

    [TestMethod]
    public void ARebootBetweenTwoPollsIsNoticed()
    {
        LimbRig rig = new LimbRig(ActuatorKind.Feetech).Start();
        rig.Actuators.PowerCycle();
        rig.Hang(400);
        rig.Hold(3000);
        Assert.AreEqual((LimbHealth.Good, true, 2048), (rig.Limb.Health, rig.Wrist.IsDriven, rig.Wrist.Position));
    }

    [TestMethod]
    [DataRow(115_200, 6)]
    [DataRow(1_000_000, 10)]
    public void ASlowOrFullBusStillWorks(int baud, int servos) => DynamixelTests.DriveMany(ActuatorKind.Feetech, baud, servos);

    private static SimulatedFeetech Wrist(LimbRig rig) => ((SimulatedFeetechBus)rig.Actuators).Servos[0];

    private static string Sealed(StsPacket packet)
    {
        packet.Seal();
        return Convert.ToHexString(packet.Bytes, 0, packet.Length);
    }

    private static string Parse(byte[] bytes, int id, int size)
    {
        var reader = new StsReader();
        reader.Expect(size);
        reader.Count = bytes.Length;
        bytes.CopyTo(reader.Bytes, 0);
        int outcome = Enumerable.Range(0, 99).Select(_ => reader.Next(id, 0)).First(each => each != ReplyReader.Searching);
        return outcome == ReplyReader.Found ? Convert.ToHexString(reader.Bytes, reader.DataAt, reader.DataSize) : null;
    }
}
