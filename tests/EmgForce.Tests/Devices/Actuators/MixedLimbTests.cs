using EmgForce.Devices.Actuators;
using EmgForce.Simulation.Actuators;
using static EmgForce.Devices.Actuators.ActuatorKind;
using static EmgForce.Tests.Devices.Actuators.LimbRig;

namespace EmgForce.Tests.Devices.Actuators;

/// <summary>The rig's wrist is of one kind, and its grip of another.</summary>
[TestClass]
public sealed class MixedLimbTests
{
    public static IEnumerable<(ActuatorKind Wrist, ActuatorKind Grip)> Mixes =>
        [(Servo, AbilityHand), (Pca9685, Dynamixel), (Feetech, AbilityHand)];

    [TestMethod]
    [DynamicData(nameof(Mixes))]
    public void EachKindFollowsItsOwnDofAndAHoldStopsBoth(ActuatorKind wrist, ActuatorKind grip)
    {
        LimbRig rig = Rig(wrist, grip).Start();
        rig.Drive(400, -Full / 2, Full / 2);
        rig.Limb.Command([Full, Full], rig.Time.NowUs());
        rig.Hold(500);
        Assert.AreEqual(-0.2, Share(rig.Wrist), 0.01);
        Assert.AreEqual(0.2, Share(rig.Finger), 0.01);
        Assert.AreEqual((false, true), (rig.Limb.IsPastMiddle(WristDof), rig.Limb.IsPastMiddle(GripDof)));
        rig.Open(800);
        rig.Hold(100);
        Assert.AreEqual(-0.2, Share(rig.Wrist), 0.01);
        Assert.AreEqual(0, Share(rig.Finger), 0.01);
        rig.AssertLawful();
    }

    [TestMethod]
    [DynamicData(nameof(Mixes))]
    public void ACommandThatLapsesHoldsBoth(ActuatorKind wrist, ActuatorKind grip)
    {
        LimbRig rig = Rig(wrist, grip).Start();
        rig.Drive(100, Full, Full);
        rig.Run(2000, () => { });
        Assert.AreEqual(0.1, Share(rig.Wrist), 0.01);
        Assert.AreEqual(0.1, Share(rig.Finger), 0.01);
        Assert.AreEqual(LimbHealth.Good, rig.Limb.Health);
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(2)]
    public void TheWorseKindNamesItsJointAmongAll(int joint)
    {
        LimbRig rig = Rig(Feetech, Dynamixel).Start();
        rig.Actuators.Parts[joint == 0 ? 1 : 0].TemperatureC = SimulatedLimb.WarmC;
        rig.Await(LimbHealth.Warm, 75);
        rig.Hold(200);
        rig.Actuators.Parts[joint == 0 ? 0 : 1].FaultyJoint = joint / 2;
        rig.Actuators.Parts[joint == 0 ? 0 : 1].Silent = true;
        rig.Await(LimbHealth.Silent, 75);
        Assert.AreEqual(joint, rig.Limb.TroubledJoint);
    }

    [TestMethod]
    public void TheGripOpensWhileTheOtherKindIsSilent()
    {
        LimbRig rig = Rig(Feetech, AbilityHand).Start();
        (rig.Actuators.FaultyJoint, rig.Actuators.Silent) = (0, true);
        rig.Open(1000);
        Assert.AreEqual(LimbHealth.Silent, rig.Limb.Health);
        Assert.IsLessThan(-0.2, Share(rig.Finger));
    }

    private static double Share(SimulatedJoint joint) => (joint.Position - joint.Setup.Neutral) / (joint.Setup.Max - joint.Setup.Min);

    private static LimbRig Rig(ActuatorKind wrist, ActuatorKind grip) => new(wrist, setup =>
    {
        setup.Second = new LimbRig(grip).Setup;
        setup.SecondFromDof = GripDof;
        setup.Dofs[GripDof] = setup.Second.Dofs[GripDof];
    });
}
