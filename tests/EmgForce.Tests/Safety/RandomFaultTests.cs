using System.Collections.Concurrent;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Safety;

[TestClass]
public sealed class RandomFaultTests
{
    private const int TakesOverAMovingHand = 9979;

    public TestContext TestContext { get; set; }

    [TestMethod]
    public void NoCommandLeavesItsLimitsOrIsGivenWhenForbidden()
    {
        int sequences = Needs.FullChecks ? 10_000 : 210;
        BoardSetup[] setups =
            [.. WornBoard.Names.Select(name => BoardCatalog.Load(name).Setup), ByPosition("devkit-servo"), ByPosition("s3-dynamixel")];
        ConcurrentQueue<string> failures = [];
        int moved = 0, interrupted = 0, resumed = 0;
        IEnumerable<int> seeds = Enumerable.Range(0, sequences).Union([TakesOverAMovingHand]);
        Parallel.ForEach(seeds, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
        {
            var sequence = new FaultSequence(setups[seed % setups.Length], seed);
            if (sequence.Run() is { } failure)
            {
                failures.Enqueue(failure);
            }

            Interlocked.Add(ref moved, sequence.Moved ? 1 : 0);
            Interlocked.Add(ref interrupted, sequence.Interrupted ? 1 : 0);
            Interlocked.Add(ref resumed, sequence.Resumed ? 1 : 0);
        });

        TestContext.WriteLine(
            $"{sequences} sequences: the limb moved in {moved}, was disarmed in {interrupted}, and armed again in {resumed}.");
        Assert.IsEmpty(failures, string.Join('\n', failures.Take(25)));
        Assert.IsGreaterThan(sequences / 2, Math.Min(moved, interrupted), "The sequences must move the limb, and stop it.");
        Assert.IsGreaterThan(sequences / 20, resumed);
    }

    private static BoardSetup ByPosition(string name)
    {
        BoardSetup setup = BoardCatalog.Load(name).Setup;
        Array.ForEach(setup.Limb.Dofs, dof => dof.Mode = DofMode.Position);
        setup.Name += " in position mode";
        return setup;
    }
}
