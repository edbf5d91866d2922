using EmgForce.Boards;
using EmgForce.Link;
using EmgForce.Simulation.Board;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Safety.Soak;

/// <summary>One run of the firmware under random faults, across the wraps that docs/developing/testing.md lists.</summary>
[TestClass]
public sealed class SoakTests
{
    private const long SignedUs = 1L << 31, SignedMs = 1000L << 31, UnsignedMs = 1000L << 32;
    private const int Signed = int.MinValue, Unsigned = 0;

    /// <summary>Within the first check-up, where a single lost sample shows; and among the faults after it.</summary>
    private const double InCalmS = CheckUp.RecoveryS + 2, InFaultsS = 13;
    private const double CheckUpEveryS = 600;
    private const double MostEstimateDrift = 0.02;

    /// <summary>Across a gap or a restart of the chips, only the clock can tell how many samples to count.</summary>
    private const double MostIndexErrorS = 0.01;

    /// <summary>Enough to move every count of trouble.</summary>
    private static readonly string[] Opening = ["dropped-frames:3@0+0.3", "spi-zeros@0.6+0.1"];

    public TestContext TestContext { get; set; }

    [TestMethod]
    [DataRow("s3-servo", SignedMs, Signed, InCalmS, 120, 24)]
    [DataRow("raspberry-pi", UnsignedMs, Unsigned, InCalmS, 40, 1)]
    [DataRow("s3-hbridge", SignedUs, Signed, InFaultsS, 40, 1)]
    [DataRow("s3-dynamixel", UnsignedMs, Unsigned, InFaultsS, 40, 1)]
    [DataRow("ability-hand", SignedMs, Signed, InFaultsS, 40, 1)]
    [DataRow("s3-accelerated", SignedMs, Signed, InCalmS, 20, 3)]
    [DataRow("s3-accelerated", UnsignedMs, Unsigned, InFaultsS, 20, 1)]
    public void NothingDriftsGrowsOrLeavesItsLimits(string name, long clockEdgeUs, int edge, double wrapS, int shortS, double fullHours)
    {
        SimulatedBoard board = WornBoard.Start(BoardCatalog.Load(name).Setup, armMoves: name == "s3-servo");
        var wraps = new Wraps(board, clockEdgeUs, edge, wrapS);
        var client = new Subscriber(board);
        var rules = new SafetyRules(board);
        var random = new Random(10);
        var sequence = new FaultSequence(board, rules, random, resets: false);
        List<CheckUp> checkUps = [CheckUp.Of(board, client, wraps)];
        client.SendDamaged();
        Array.ForEach(Opening, fault => rules.Inject(InjectedFault.Parse(fault)));

        int faults = Opening.Length;
        for (long endUs = board.NowUs + (long)(1e6 * (Needs.FullChecks ? 3600 * fullHours : shortS)); board.NowUs < endUs;)
        {
            for (long dueUs = Math.Min(endUs, board.NowUs + (long)(1e6 * CheckUpEveryS)); board.NowUs < dueUs;)
            {
                faults += sequence.Run();
                sequence.Fidget(FaultSequence.OverAfterS - FaultSequence.Seconds + 0.5);
                Assert.IsNull(rules.Failure);
                rules.Forget();
                client.Ask(MessageType.Arm);
                sequence.Fidget(8 * random.NextDouble());
            }

            checkUps.Add(CheckUp.Of(board, client, wraps));
            Assert.IsNull(rules.Failure);
            Assert.AreEqual(checkUps[0].HeapBytes, checkUps[^1].HeapBytes, board.Describe());
            Assert.IsLessThan(MostEstimateDrift, EstimateDrift(checkUps[0], checkUps[^1]), board.Describe());
        }

        double indexDriftS = checkUps.Max(checkUp => Math.Abs(checkUp.IndexLeadS - checkUps[0].IndexLeadS));
        TestContext.WriteLine(
            $"| `{name}` | {board.NowUs / 3.6e9:0.##} | {faults:N0} | {rules.Interruptions:N0} | {checkUps.Count} "
            + $"| {100 * checkUps.Max(checkUp => EstimateDrift(checkUps[0], checkUp)):0.0} % | {indexDriftS:0.00} s "
            + $"| {checkUps[0].HeapBytes:N0} | {board.Storage.Writes:N0} |");
        Assert.IsLessThan(MostIndexErrorS * rules.Interruptions, indexDriftS);
        Assert.IsEmpty(wraps.Ahead, string.Join(", ", wraps.Ahead));
        Assert.IsGreaterThan(0, rules.Resumptions);
    }

    private static double EstimateDrift(CheckUp first, CheckUp later) =>
        first.Estimates.Zip(later.Estimates, (before, after) => Math.Abs(after - before)).Max();
}
