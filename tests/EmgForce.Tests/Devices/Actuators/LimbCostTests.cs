using EmgForce.Devices.Actuators;
using EmgForce.Simulation.Metering;

namespace EmgForce.Tests.Devices.Actuators;

[TestClass]
public sealed class LimbCostTests
{
    [TestMethod]
    [DataRow(ActuatorKind.Servo, 40_000)]
    [DataRow(ActuatorKind.HBridge, 40_000)]
    [DataRow(ActuatorKind.Pca9685, 50_000)]
    [DataRow(ActuatorKind.Dynamixel, 110_000)]
    [DataRow(ActuatorKind.AbilityHand, 100_000)]
    public void StepsAreSmallAndAllocateNothing(ActuatorKind kind, int mostPerSecond)
    {
        using var context = new MeteredContext();
        long[] cost = (long[])context.Invoke(Measure, (int)kind);
        Console.WriteLine($"{kind}: {cost[0]} IL/s at rest, {cost[1]} moving in {cost[2]} steps; worst step {cost[3]}");
        Assert.IsInRange(1, mostPerSecond, cost[1]);
        Assert.IsLessThanOrEqualTo(750, cost[3]);
        Assert.AreEqual(0, cost[4]);
    }

    private static long[] Measure(int kind)
    {
        var rig = new LimbRig((ActuatorKind)kind);
        long allocations = Executed.Allocations;
        rig.Start();
        long start = Executed.Instructions;
        rig.Drive(1000, 0, 0);
        long rested = Executed.Instructions, steps = rig.Steps;
        int speed = 0;
        rig.Run(1000, () => rig.Limb.Command([speed += 90, speed], rig.Time.NowUs()));
        (long moved, steps) = (Executed.Instructions, rig.Steps - steps);
        rig.Open(2000);
        rig.Grip().Actuators.PowerCycle();
        rig.Hold(3000);
        return [rested - start, moved - rested, steps, rig.WorstStep, Executed.Allocations - allocations];
    }
}
