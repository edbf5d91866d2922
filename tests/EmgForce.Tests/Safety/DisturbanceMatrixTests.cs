using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Metering;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Safety;

/// <summary>Each disturbance strikes a resting wearer whose hand is half closed on something, lasts 3 s, and goes.</summary>
[TestClass]
public sealed class DisturbanceMatrixTests
{
    private const double LastsS = 3;
    private const int LookMs = 10;

    /// <summary>Of a joint's range, there and back added up.</summary>
    private const double MostTravel = 0.4, MostJump = 0.02;

    private static readonly string[] Faults =
        ["other-mains", "drifted-mains", "phone", "sweep", "shaken-cable", "sweat", "clench", "unfamiliar-activity"];

    public TestContext TestContext { get; set; }

    [TestMethod]
    [DataRow("devkit-servo", false)]
    [DataRow("devkit-servo", true)]
    [DataRow(WornBoard.Accelerated, false)]
    public void TheHandKeepsItsHoldAndControlComesBack(string name, bool charged)
    {
        List<string> failures = [];
        foreach (string fault in Faults)
        {
            for (int seed = 2; seed < (Needs.FullChecks ? 6 : 3); seed++)
            {
                try
                {
                    object cell = WornBoard.On(charged ? new ProcessorCosts() : null, Try, name, fault, seed);
                    TestContext.WriteLine($"| {fault} | seed {seed} | {cell} |");
                }
                catch (AssertFailedException failure)
                {
                    failures.Add($"{fault}, seed {seed}: {failure.Message}");
                }
            }
        }

        Assert.IsEmpty(failures, string.Join('\n', failures));
    }

    private static string Try(string name, string fault, int seed)
    {
        SimulatedBoard board = WornBoard.Start(BoardCatalog.Load(name).Setup, seed: seed);
        board.RestUntilActive();
        var watch = new LimbWatch(board);
        double openAt = watch.Closure;
        board.Grasp(0.5);
        Assert.IsTrue(board.RunUntil(() => watch.Closure > openAt + 0.1, 2), "The hand must close.");
        board.Grasp(0);
        board.Run(0.8);

        board.Inject(fault);
        (double travel, HoldReason[] holds) = Watch(board, LastsS);
        bool isStock = board.Setup.Profile == RuntimeProfile.Stock;

        // A shortfall: with a stock model's few channels, a sideways wrist can pass for a taught motion.
        bool isBlind = isStock && fault == "unfamiliar-activity";
        Assert.IsTrue(isBlind || travel < MostTravel, $"The limb moved by {travel:P0}.");
        Assert.IsTrue(board.IsArmed(), board.Describe());

        // Next to nothing of a phone passes the converter at a stock board's rate, and hum may be filtered out whole.
        bool mayPass = isBlind || (isStock && fault == "phone") || fault.EndsWith("mains", StringComparison.Ordinal);
        int firstPause = Array.FindIndex(holds, hold => hold != HoldReason.None);
        Assert.IsTrue(mayPass || holds.Any(hold => hold >= HoldReason.Interference), "No reason was given.");

        // A stock model notches only the mains that it was trained under, so it may stay paused under the other.
        bool isStuck = fault == "other-mains" && !Moves(board, watch, 0.6);
        Assert.IsTrue(isStock || !isStuck, $"The hand does not work under hum: {board.Describe()}");

        board.ClearFaults();
        (double jump, HoldReason[] after) = Watch(board, 1.5);
        Assert.IsLessThan(MostJump, jump, "The limb jumped when the cause went.");
        if (fault == "unfamiliar-activity" && after[^1] == HoldReason.CuffMoved)
        {
            // An untaught motion can look like a taught one on a turned cuff, and only taught motions can settle that doubt.
            Moves(board, watch, -0.6);
            Moves(board, watch, 0.6);
            after = Watch(board, 1).Holds;
        }

        Assert.AreEqual(HoldReason.None, after[^1], "The pause outlasts its cause.");
        Assert.IsTrue(Moves(board, watch, watch.Closure > 0.3 ? -0.6 : 0.6), $"The hand does not work again: {board.Describe()}");
        Assert.IsLessThan(0, watch.DroppedAtUs, "A joint went limp.");

        string reason = firstPause < 0 ? "no pause"
            : $"{holds.Where(hold => hold != HoldReason.None).CountBy(hold => hold).MaxBy(each => each.Value).Key}"
                + $" at {LookMs * firstPause}";
        int backMs = LookMs * (1 + Array.FindLastIndex(after, hold => hold != HoldReason.None));
        return $"{100 * travel:0} %, {reason}, back in {backMs}{(isStuck ? "; no control meanwhile" : "")}";
    }

    /// <summary>The travel of the busiest joint, and the hold reason at each look.</summary>
    private static (double Travel, HoldReason[] Holds) Watch(SimulatedBoard board, double seconds)
    {
        double[] Places() => [.. board.Limb.Joints.Select(joint => joint.Position / (joint.Setup.Max - joint.Setup.Min))];
        double[] places = Places(), travels = new double[places.Length];
        var holds = new HoldReason[(int)(1000 * seconds / LookMs)];
        for (int look = 0; look < holds.Length; look++)
        {
            board.Run(LookMs / 1000.0);
            foreach ((int joint, double place) in Places().Index())
            {
                travels[joint] += Math.Abs(place - places[joint]);
                places[joint] = place;
            }

            holds[look] = board.Device.Status.Hold;
        }

        return (travels.Max(), holds);
    }

    private static bool Moves(SimulatedBoard board, LimbWatch watch, double effort)
    {
        double from = watch.Closure;
        board.Grasp(effort);
        bool moved = board.RunUntil(() => (watch.Closure - from) * Math.Sign(effort) > 0.05, 1);
        board.Grasp(0);
        board.Run(0.6);
        return moved;
    }
}
