using EmgForce.Bench.Reaching;
using EmgForce.Benchmarks.Experiments;

namespace EmgForce.Benchmarks;

/// <summary>A table of docs/status.md: three synthetic wearers, each with every pair of DoF.</summary>
internal sealed class Reaching : IMeasurement
{
    private static readonly int[] Wearers = [2, 3, 4];
    private static readonly (int X, int Y)[] Pairs = [(0, 1), (0, 2), (1, 2)];
    private static readonly double[] ReactionsS = [SimulatedUser.ReactionS, 0.4];

    public string Name => "reaching";

    /// <param name="args">The boards; by default a stock and an accelerated one.</param>
    public void Run(string[] args)
    {
        Console.WriteLine(
            "| Board | Reaction | Reached | Throughput | Path efficiency | Overshoots a target |\n|---|---|---|---|---|---|");
        foreach (string board in args.Length > 0 ? args : ["s3-servo", "s3-accelerated"])
        {
            ClosedLoop[] loops = [.. Wearers.Select(wearer => new ClosedLoop(board, wearer))];
            foreach (double reactionS in ReactionsS)
            {
                var score = ReachScore.Of(
                    [.. loops.SelectMany(loop => Pairs.SelectMany(pair =>
                        loop.Run(pair.X, pair.Y, ReachTest.DefaultTargets, reactionS)))]);
                Console.WriteLine(
                    $"| `{board}` | {1000 * reactionS:0} ms | {score.Reached} of {score.Targets} | "
                    + $"{score.ThroughputBitsPerS:0.00} bit/s | "
                    + $"{100 * score.PathEfficiency:0} % | {score.Overshoots:0.00} |");
            }
        }
    }
}
