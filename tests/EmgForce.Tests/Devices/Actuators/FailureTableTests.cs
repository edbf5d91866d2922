using EmgForce.Devices.Actuators;
using static EmgForce.Devices.Actuators.ActuatorKind;
using static EmgForce.Tests.Devices.Actuators.LimbRig;

namespace EmgForce.Tests.Devices.Actuators;

/// <summary>The table of hangs, resets and power losses in docs/safety.md, the unsafe cases included.</summary>
[TestClass]
public sealed class FailureTableTests
{
    [TestMethod]
    [DataRow(Servo)]
    [DataRow(Pca9685)]
    [DataRow(Dynamixel)]
    [DataRow(Feetech)]
    public void AHangKeepsPositionAndGrip(ActuatorKind kind)
    {
        LimbRig rig = new LimbRig(kind).Start().Grip();
        rig.Drive(100, Full, 0);
        (double[] before, double squeeze) = (rig.Positions, rig.Finger.Squeeze);
        rig.Hang(5000);
        rig.AssertAt(before);
        rig.Run(2000, () => Assert.AreEqual(squeeze, rig.Finger.Squeeze));
        rig.Drive(100, Full, 0);
        Assert.AreEqual(0.2, rig.Share(rig.Wrist), 0.01);
        rig.AssertLawful();
    }

    [TestMethod]
    public void AHangLeavesAnHBridgeRunningUntilTheEnableLineDrops()
    {
        LimbRig rig = new LimbRig(HBridge).Start();
        rig.Drive(25, Full / 4, 0);
        rig.Hang(500);
        Assert.IsGreaterThan(0, rig.Wrist.Speed);
        rig.Actuators.Enabled = false;
        Assert.AreEqual((0, false), (rig.Wrist.Speed, rig.Wrist.IsDriven));
    }

    [TestMethod]
    public void AHangOrAResetLetsTheHandGoAfter300Ms()
    {
        foreach (bool reset in new[] { false, true })
        {
            LimbRig rig = new LimbRig(AbilityHand).Start().Grip();
            rig.Hang(240);
            Assert.IsGreaterThan(0, rig.Finger.Squeeze);
            (reset ? rig.Reset : (Action<int>)rig.Hang)(1000);
            Assert.AreEqual(0, rig.Finger.Squeeze);
            double[] before = rig.Positions;
            rig.Drive(1000, 0, 0);
            rig.Start().AssertAt(before);
        }
    }

    [TestMethod]
    [DataRow(Pca9685)]
    [DataRow(Dynamixel)]
    [DataRow(Feetech)]
    public void AResetKeepsTheGripAndGoesOnFromThere(ActuatorKind kind)
    {
        LimbRig rig = new LimbRig(kind).Start();
        rig.Drive(300, Full, 0);
        double squeeze = rig.Grip().Finger.Squeeze;
        Assert.IsGreaterThan(0, squeeze);
        rig.Reset(2000);
        rig.Run(3000, () => Assert.AreEqual(squeeze, rig.Finger.Squeeze));
        rig.Drive(100, Full, 0);
        Assert.AreEqual(0.4, rig.Share(rig.Wrist), 0.01);
        rig.AssertLawful();
    }

    [TestMethod]
    public void AResetLeavesServosLimpUntilACommandSendsThemToNeutral()
    {
        LimbRig rig = new LimbRig(Servo).Start();
        rig.Drive(400, Full, 0);
        rig.Reset(2000);
        rig.Drive(500, 0, 0);
        Assert.IsFalse(rig.Wrist.IsDriven);
        rig.Drive(200, 1, 0);
        Assert.AreEqual(0, rig.Share(rig.Wrist), 0.01);
    }

    [TestMethod]
    public void AResetLetsAnHBridgeCoastUntilItIsBraked()
    {
        LimbRig rig = new LimbRig(HBridge).Start();
        rig.Drive(100, Full, 0);
        rig.Actuators.ResetProcessor();
        Assert.AreEqual((0, false), (rig.Wrist.Speed, rig.Wrist.IsDriven));
        rig.Reset(2000);
        Assert.AreEqual((0, true), (rig.Wrist.Speed, rig.Wrist.IsDriven));
    }

    [TestMethod]
    [DataRow(Servo, true, 0.3)]
    [DataRow(Pca9685, false, -0.2)]
    [DataRow(HBridge, true, -0.2)]
    [DataRow(Dynamixel, true, -0.2)]
    [DataRow(AbilityHand, true, -0.2)]
    [DataRow(Feetech, true, -0.2)]
    public void APowerLossLeavesJointsLimpAndOnlyServosJumpBack(ActuatorKind kind, bool drivenAfter, double shareAfter)
    {
        LimbRig rig = new LimbRig(kind).Start();
        rig.Drive(300, Full, 0);
        rig.Actuators.Powered = false;
        rig.Hold(2000);
        Assert.IsFalse(rig.Wrist.IsDriven);
        rig.Wrist.Position = rig.Wrist.Setup.Neutral - (0.2 * rig.Span);
        rig.Actuators.Powered = true;
        rig.Start().Hold(500);
        Assert.AreEqual(drivenAfter, rig.Wrist.IsDriven);
        Assert.AreEqual(shareAfter, rig.Share(rig.Wrist), 0.01);
        rig.AssertLawful();
    }

    [TestMethod]
    public void APca9685GetsItsPulsesBackAfterABrownOut()
    {
        LimbRig rig = new LimbRig(Pca9685).Start().Grip();
        double squeeze = rig.Finger.Squeeze;
        rig.Actuators.PowerCycle();
        rig.Hold(100);
        Assert.AreEqual((squeeze, false), (rig.Finger.Squeeze, rig.Wrist.IsDriven));
        rig.AssertLawful();
    }
}
