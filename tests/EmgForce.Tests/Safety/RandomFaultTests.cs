using System.Collections.Concurrent;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Simulation.Board;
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
            var random = new Random(seed);
            string kind = random.Next(3) == 0 ? "ridge" : "mlp";
            SimulatedBoard board = WornBoard.Start(setups[seed % setups.Length], kind, seed, armMoves: random.Next(4) == 0);
            board.RunUntil(board.IsArmed, 4);
            var rules = new SafetyRules(board);
            new FaultSequence(board, rules, random, resets: true).Run();
            if (rules.Failure is { } failure)
            {
                failures.Enqueue($"Seed {seed}, {kind}: {failure}");
            }

            Interlocked.Add(ref moved, rules.Moved ? 1 : 0);
            Interlocked.Add(ref interrupted, Math.Min(rules.Interruptions, 1));
            Interlocked.Add(ref resumed, Math.Min(rules.Resumptions, 1));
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
