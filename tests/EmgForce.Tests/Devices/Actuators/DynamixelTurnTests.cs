using EmgForce.Devices.Actuators;
using EmgForce.Simulation.Actuators;
using static EmgForce.Tests.Devices.Actuators.LimbRig;

namespace EmgForce.Tests.Devices.Actuators;

/// <summary>Servos whose reported position is whole turns away from the joint's limits.</summary>
[TestClass]
public sealed class DynamixelTurnTests
{
    public static IEnumerable<(int Model, int Offset, int Turns, int Neutral)> Cases =>
        from model in (int[])[SimulatedDynamixel.Xl330, SimulatedDynamixel.Xl430]
        from each in ((int Offset, int Turns, int Neutral)[])
        [
            (0, 1, 2048), (0, -1, 2048), (0, -200, 2048), (0, 9, 2048), (1000, 0, 900), (-1000, 0, 3300), (50_000, 0, 2048), (0, 0, 0),
        ]
        select (model, each.Offset, each.Turns, each.Neutral);

    [TestMethod]
    [DynamicData(nameof(Cases))]
    public void AJointNeitherJumpsNorLeavesItsLimits(int model, int offset, int turns, int neutral)
    {
        LimbRig rig = Rig(model, offset, neutral, out SimulatedDynamixel servo);
        servo.Wind(turns);
        rig.Start().Hold(200);
        Assert.AreEqual(neutral, rig.Wrist.Position);
        foreach (Action upset in (Action[])[rig.Actuators.PowerCycle, () => rig.Reset(500)])
        {
            foreach (int sign in (int[])[-1, 1])
            {
                rig.Drive(1500, sign * Full, 0);
                Assert.AreEqual(neutral + (sign * 512), rig.Wrist.Position);
                upset();
                rig.Hold(100);
                rig.Start().Hold(200);
                Assert.AreEqual(neutral + (sign * 512), rig.Wrist.Position);
            }
        }

        rig.AssertLawful();
    }

    [TestMethod]
    public void AJointWithAHomingOffsetStaysPutThroughAHang()
    {
        LimbRig rig = Rig(SimulatedDynamixel.Xl330, 300, 2048, out _).Start();
        rig.Hang(2000);
        Assert.AreEqual(2048, rig.Wrist.Position);
        rig.Hold(100);
        rig.Start().Drive(250, Full, 0);
        Assert.AreEqual(0.25, rig.Share(rig.Wrist), 0.01);
    }

    [TestMethod]
    public void ARebootIsNoticedWithoutTheWatchdog()
    {
        LimbRig rig = Rig(SimulatedDynamixel.Xl330, 300, 2048, out _).Start();
        rig.Actuators.FaultyJoint = 0;
        rig.Actuators.PowerCycle();
        rig.Hang(400);
        rig.Hold(3000);
        Assert.AreEqual((LimbHealth.Good, true, 2048), (rig.Limb.Health, rig.Wrist.IsDriven, rig.Wrist.Position));
    }

    [TestMethod]
    public void AJointOfAWholeTurnThatOvershootsIsNotTakenForItsOtherEnd()
    {
        var rig = new LimbRig(ActuatorKind.Dynamixel, setup => (setup.Dofs[0].Joints[0].Min, setup.Dofs[0].Joints[0].Max) = (0, 4095));
        rig.Wrist.Position = -3;
        rig.Start().Drive(500, -Full, 0);
        Assert.AreEqual(-3, rig.Wrist.Position);
    }

    private static LimbRig Rig(int model, int offset, int neutral, out SimulatedDynamixel servo)
    {
        var rig = new LimbRig(
            ActuatorKind.Dynamixel,
            setup => setup.Dofs[WristDof].Joints = [new() { Output = 1, Min = neutral - 512, Neutral = neutral, Max = neutral + 512 }]);
        servo = ((SimulatedDynamixelBus)rig.Actuators).Servos[0];
        servo.Model = model;
        servo.HomingOffset = offset;
        return rig;
    }
}
