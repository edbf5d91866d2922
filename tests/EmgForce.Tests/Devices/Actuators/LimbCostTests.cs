using EmgForce.Devices.Actuators;
using EmgForce.Simulation.Metering;

namespace EmgForce.Tests.Devices.Actuators;

[TestClass]
public sealed class LimbCostTests
{
    private const int Seconds = 3;

    [TestMethod]
    [DataRow(ActuatorKind.Servo, 12_500)]
    [DataRow(ActuatorKind.HBridge, 12_500)]
    [DataRow(ActuatorKind.Pca9685, 21_000)]
    [DataRow(ActuatorKind.Dynamixel, 56_000)]
    [DataRow(ActuatorKind.AbilityHand, 68_000)]
    [DataRow(ActuatorKind.Feetech, 72_000)]
    public void StepsAreSmallAndAllocateNothing(ActuatorKind kind, int mostPerSecond)
    {
        using var context = new MeteredContext();
        long[] cost = (long[])context.Invoke(Measure, (int)kind);
        Console.WriteLine($"{kind}: {cost[0]} IL/s at rest, {cost[1]} moving in {cost[2]} steps; worst step {cost[3]}");
        Console.WriteLine($"  worst step with a bus call {cost[6]}, idle step {cost[5]}");
        Assert.IsInRange(1, mostPerSecond, cost[1]);
        Assert.IsLessThanOrEqualTo(700, cost[3]);
        Assert.IsLessThanOrEqualTo(450, cost[6]);
        Assert.AreEqual(0, cost[4]);
    }

    private static long[] Measure(int kind)
    {
        var rig = new LimbRig((ActuatorKind)kind);
        long allocations = Executed.Allocations;
        rig.Start();
        long start = Executed.Instructions;
        Decide(rig, _ => 0);
        long rested = Executed.Instructions;
        long steps = Decide(rig, decision => 400 + (40 * decision));
        long moved = Executed.Instructions;
        rig.Limb.Step(rig.Time.NowUs());
        long idle = Executed.Instructions - moved;
        rig.Open(2000);
        rig.Grip().Actuators.PowerCycle();
        rig.Hold(3000);
        return [(rested - start) / Seconds, (moved - rested) / Seconds, steps / Seconds, rig.WorstStep,
            Executed.Allocations - allocations, idle, rig.WorstBusStep];
    }

    /// <summary>As the stock loop does: a decision every 48 ms, and a tick every 25 ms. Gives the number of steps.</summary>
    private static long Decide(LimbRig rig, Func<int, int> speedAt)
    {
        long steps = rig.Steps;
        for (int ms = 0; ms < 1000 * Seconds; ms++, rig.Hang(1))
        {
            if (ms % 48 == 0)
            {
                int decision = ms / 48, speed = speedAt(decision) * (decision / 8 % 2 == 0 ? 1 : -1);
                rig.Limb.Command([speed, speed], rig.Time.NowUs());
            }

            if (ms % 48 == 0 || ms % 25 == 0)
            {
                rig.StepUntilIdle();
            }
        }

        rig.StepUntilIdle();
        return rig.Steps - steps;
    }
}
