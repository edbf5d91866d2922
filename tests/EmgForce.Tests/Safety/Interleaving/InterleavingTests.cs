using System.Collections.Concurrent;
using EmgForce.Boards;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Metering;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Safety.Interleaving;

[TestClass]
public sealed class InterleavingTests
{
    private const double Seconds = 25;

    public TestContext TestContext { get; set; }

    [TestMethod]
    [DataRow("devkit-servo", false, 20, 600)]
    [DataRow("s3-hbridge", false, 10, 300)]
    [DataRow("devkit-servo", true, 2, 40)]
    [DataRow("s3-hbridge", true, 1, 20)]
    [DataRow(WornBoard.Accelerated, false, 1, 20)]
    [DataRow(WornBoard.Accelerated, true, 1, 10)]
    public void NothingMovesAStoppedLimb(string name, bool charged, int shortForm, int fullForm)
    {
        int sequences = Needs.FullChecks ? fullForm : shortForm;
        ConcurrentBag<(string Failure, bool Held, bool Resumed, bool Tried)> runs = [];
        Parallel.For(0, sequences, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            seed => runs.Add(((string, bool, bool, bool))WornBoard.On(charged ? new ProcessorCosts() : null, Run, name, seed)));

        (int held, int resumed, int tried) = (runs.Count(run => run.Held), runs.Count(run => run.Resumed), runs.Count(run => run.Tried));
        TestContext.WriteLine($"{sequences} sequences: {held} stopped the limb, {resumed} moved it again, and {tried} drove a trial.");
        string[] failures = [.. runs.Select(run => run.Failure).OfType<string>()];
        Assert.IsEmpty(failures, string.Join('\n', failures.Take(5)));
        Assert.IsGreaterThan(sequences / 2, held);
        Assert.IsGreaterThanOrEqualTo(sequences / 10, Math.Min(resumed, tried), "The sequences must also let the limb go on.");
    }

    private static (string Failure, bool Held, bool Resumed, bool Tried) Run(string name, int seed)
    {
        SimulatedBoard board = WornBoard.Start(BoardCatalog.Load(name).Setup, seed: seed);
        board.RunUntil(board.IsArmed, 4);
        var sequence = new Sequence(board, seed);
        sequence.Run(Seconds);
        StopRules rules = sequence.Rules;
        string failure = rules.Failure is null ? null : $"Seed {seed}: {rules.Failure}";
        return (failure, rules.StepsHeld > 0, rules.MovedAfterAStop, sequence.RanATrial);
    }
}
