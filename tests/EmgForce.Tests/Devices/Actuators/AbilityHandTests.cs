using EmgForce.Devices.Actuators;
using EmgForce.Devices.Actuators.AbilityHand;
using EmgForce.Simulation.Actuators;

namespace EmgForce.Tests.Devices.Actuators;

[TestClass]
public sealed class AbilityHandTests
{
    [TestMethod]
    [DataRow(null, "7E50A20E7E")]
    [DataRow(new[] { 6553, 6553, 6553, 6553, 6553, -6553 }, "7E50129919991999199919991967E6D77E")]
    [DataRow(new[] { 0x7D7E, 0, 0, 0, 0, 0x25 }, "7E50127D5E7D5D000000000000000025007D5E7E")]
    public void FramesAreSummedThenStuffed(int[] goals, string hex)
    {
        var frames = new HandFrames();
        frames.Build(goals);
        Assert.AreEqual(hex, Convert.ToHexString(frames.Command, 0, frames.CommandLength));
    }

    [TestMethod]
    public void AReplyIsFoundHoweverItIsSplit()
    {
        var random = new Random(1);
        for (int round = 0; round < 500; round++)
        {
            byte[] body = random.GetItems<byte>([0x7D, 0x7E, 0x5E, 0, 0xFF], HandFrames.ReplyBytes);
            body[^1] = (byte)-body[..^1].Sum(value => value);
            byte[] wire = [1, 2, 0x7E, .. body.SelectMany(b => b is 0x7D or 0x7E ? [0x7D, (byte)(b ^ 0x20)] : new[] { b }), 0x7E];
            var frames = new HandFrames();
            int outcome = HandFrames.Exhausted;
            while (outcome != HandFrames.Found)
            {
                int count = Math.Min(wire.Length - frames.ReceivedCount, random.Next(1, 30));
                Assert.IsTrue(count > 0 || outcome == HandFrames.Searching);
                Array.Copy(wire, frames.ReceivedCount, frames.Received, frames.ReceivedCount, count);
                frames.ReceivedCount += count;
                outcome = frames.Next();
            }

            CollectionAssert.AreEqual(body, frames.Received[..body.Length]);
        }
    }

    [TestMethod]
    public void TheHandIsFedAndKeepsItsGripWhileItsRepliesAreLost()
    {
        LimbRig rig = new LimbRig(ActuatorKind.AbilityHand).Start().Grip();
        var line = (SimulatedSerialLimb)rig.Actuators;
        double squeeze = rig.Finger.Squeeze;
        line.Noise = _ => [];
        rig.Hold(3000);
        Assert.AreEqual(LimbHealth.Silent, rig.Limb.Health);
        line.Noise = null;
        rig.Start().Hold(500);
        Assert.AreEqual(squeeze, rig.Finger.Squeeze);
    }

    [TestMethod]
    public void ACollisionIsNotTakenForHeat()
    {
        LimbRig rig = new LimbRig(ActuatorKind.AbilityHand, setup => setup.GripCurrentMa = 0).Start().Grip();
        Assert.AreEqual((0, true), (rig.Finger.CurrentMa, rig.Finger.Squeeze > 0), "the hand has cut the finger's power");
        for (int hop = 0; hop < 600; hop++)
        {
            rig.Drive(25, 0, hop < 500 ? 0 : -LimbRig.Full / 4);
            Assert.AreEqual(LimbHealth.Good, rig.Limb.Health);
        }

        Assert.IsLessThan(0, rig.Share(rig.Finger));
    }

    [TestMethod]
    public void OneFingersHeatShowsAtRestOrWhenItIsSentBack()
    {
        foreach (bool gripping in new[] { false, true })
        {
            LimbRig rig = new LimbRig(ActuatorKind.AbilityHand).Start();
            (gripping ? rig.Grip() : rig).Actuators.FaultyJoint = 1;
            rig.Actuators.TemperatureC = SimulatedLimb.ShutdownC;
            rig.Hold(100);
            Assert.AreEqual(gripping ? LimbHealth.Good : LimbHealth.Warm, rig.Limb.Health);
            rig.Open(500);
            Assert.AreEqual((LimbHealth.Warm, 1), (rig.Limb.Health, rig.Limb.TroubledJoint));
        }
    }

    [TestMethod]
    [DataRow(LimbRig.Full)]
    [DataRow(-LimbRig.Full)]
    [DataRow(LimbRig.Full / 8)]
    public void AFingerThatIsLimitedYetMovesIsHot(int command)
    {
        LimbRig rig = new LimbRig(ActuatorKind.AbilityHand).Start();
        rig.Drive(100, 0, command);
        (rig.Actuators.FaultyJoint, rig.Actuators.TemperatureC) = (1, SimulatedLimb.WarmC);
        rig.Drive(75, 0, command);
        Assert.AreEqual((LimbHealth.Warm, 1), (rig.Limb.Health, rig.Limb.TroubledJoint));
    }

    [TestMethod]
    public void TheThumbRotatesThroughNegativeAngles()
    {
        LimbRig rig = new LimbRig(ActuatorKind.AbilityHand, setup =>
            setup.Dofs[0].Joints = [new() { Output = 5, Min = -90, Neutral = -45, Max = -5, Reversed = true }]).Start();
        rig.Drive(1000, LimbRig.Full, 0);
        Assert.AreEqual(-90, rig.Wrist.Position, 0.01);
        rig.AssertLawful();
    }
}
