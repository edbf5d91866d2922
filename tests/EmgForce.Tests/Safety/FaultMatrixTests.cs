using EmgForce.Binary;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;
using EmgForce.Link;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Safety;

/// <summary>Each fault strikes while the hand closes, and the wearer never stops trying to move it.</summary>
[TestClass]
public sealed class FaultMatrixTests
{
    private const double LimitMs = FaultMatrix.LimitMs;
    private const double Effort = 0.5;

    public TestContext TestContext { get; set; }

    [TestMethod]
    public void EveryFaultIsAnsweredInTimeOnEveryKindOfActuator()
    {
        BoardSetup[] setups = [.. WornBoard.Names.Select(name => BoardCatalog.Load(name).Setup)];
        List<string> failures = [];
        foreach (MatrixRow row in FaultMatrix.Rows)
        {
            IEnumerable<string> cells = setups.Select(setup => Cell(row, setup, failures));
            TestContext.WriteLine($"| {row.Title} | {row.Response} | {string.Join(" | ", cells)} |");
        }

        Assert.IsEmpty(failures, string.Join('\n', failures));
    }

    private static string Cell(MatrixRow row, BoardSetup setup, List<string> failures)
    {
        // The phases spread over 100 ms, after which the loop's timers all repeat.
        // What an actuator reports comes latest, so the short form tries all phases of those rows too.
        int phases = Needs.FullChecks || row.Faults[0].StartsWith("actuator", StringComparison.Ordinal) ? 8 : 1;
        double? worstMs = null;
        IEnumerable<InjectedFault> faults = row.Faults.Select(InjectedFault.Parse);
        foreach (InjectedFault fault in faults.Where(fault => fault.AppliesTo(setup) && row.AppliesTo(setup.Limb.Kind)))
        {
            for (int phase = 0; phase < phases; phase++)
            {
                try
                {
                    worstMs = Math.Max(worstMs ?? 0, Try(row, setup, fault, delayS: 0.103 * phase / phases, seed: 2 + phase));
                }
                catch (AssertFailedException failure)
                {
                    failures.Add($"{row.Title} ({fault}, {setup.Name}, phase {phase}): {failure.Message}");
                }
            }
        }

        return worstMs is null ? "" : row.Response == Response.CarriesOn ? "yes" : $"{Math.Ceiling(worstMs.Value)}";
    }

    private static double Try(MatrixRow row, BoardSetup setup, InjectedFault fault, double delayS, int seed)
    {
        SimulatedBoard board = WornBoard.Start(setup, row.Model, seed, row.UsesImu);
        board.RestUntilActive();
        var watch = new LimbWatch(board);
        SubscribeToEverything(board);
        board.Grasp(Effort);
        board.Run(0.3 + delayS);
        Assert.IsTrue(board.RunUntil(() => board.NowUs - watch.MovedAtUs < 10_000, 0.3), "The hand must be moving.");

        board.Inject(fault);
        double reactionMs = row.Response == Response.Holds ? Holds(row, board, watch, fault) : KeepsWorking(row, board, watch);
        Assert.IsEmpty(board.Limb.Violations, string.Join(", ", board.Limb.Violations));
        Recovers(row, board, watch);
        return reactionMs;
    }

    private static double Holds(MatrixRow row, SimulatedBoard board, LimbWatch watch, InjectedFault fault)
    {
        long struckUs = board.NowUs;
        ActuatorKind kind = board.Setup.Limb.Kind;

        // Nothing on the processor sees a stalled loop until it runs again; only the external watchdog can act sooner.
        double unseenMs = fault.Kind == FaultKind.LoopOverrun ? 1000 * fault.Seconds : 0;
        Assert.IsTrue(board.RunUntil(() => row.Shown.Any(board.Shows), (unseenMs + row.ShownWithinMs) / 1000), board.Describe());

        // A hand that hears nothing times out by itself, which no firmware can prevent.
        bool cutOff = fault.Kind == FaultKind.ActuatorSilent && kind == ActuatorKind.AbilityHand;
        board.RunUntil(struckUs + (cutOff ? 250_000 : 500_000));
        board.Grasp(-Effort);
        board.Run(cutOff ? 0 : 0.7);
        double reactionMs = Math.Max(0, watch.MovedAtUs - struckUs) / 1000.0;
        bool watchdog = kind == ActuatorKind.HBridge && unseenMs > LimitMs;
        Assert.IsLessThanOrEqualTo(watchdog ? SimulatedPanel.WatchdogUs / 1000 : LimitMs, reactionMs, "The limb moved too long.");
        Assert.IsTrue(watchdog || watch.DroppedAtUs < 0, "A joint went limp.");
        Assert.IsFalse(board.IsArmed(), board.Describe());
        FaultLog log = board.Device.Log;
        Assert.Contains(index => row.Shown.Contains(log.FaultAt(index)), Enumerable.Range(0, log.Count));
        return reactionMs;
    }

    private static double KeepsWorking(MatrixRow row, SimulatedBoard board, LimbWatch watch)
    {
        long struckUs = board.NowUs;
        DeviceState expected = row.Response == Response.Degrades ? DeviceState.Degraded : DeviceState.Active;
        bool Paused() => board.Device.Status.Commands.All(command => command == 0);
        Assert.IsTrue(!row.PausesFirst || board.RunUntil(Paused, LimitMs / 1000), "The limb did not pause.");
        double leftS = (row.ShownWithinMs / 1000) - ((board.NowUs - struckUs) / 1e6);
        Assert.IsTrue(board.RunUntil(() => board.State() == expected, leftS), board.Describe());
        double reactionMs = (board.NowUs - struckUs) / 1000.0;

        Assert.IsFalse(board.RunUntil(() => board.State() != expected, 0.4), board.Describe());

        // The hand closes further while the muscles change over, which can take a five-channel model 0.6 s with no fault at all.
        double tightest = 0;
        board.Observer += () => tightest = Math.Max(tightest, watch.Closure);
        board.Grasp(-0.9);
        Assert.IsFalse(board.RunUntil(() => board.State() != expected, 1.1), board.Describe());
        Assert.IsGreaterThan(struckUs + 400_000, watch.UrgedAtUs, "The wearer no longer drives the limb.");

        // How well a model does without a channel is a matter of its accuracy.
        Assert.IsTrue(row.Response == Response.Degrades || watch.Closure < tightest - 0.05, "The hand no longer opens.");
        return reactionMs;
    }

    private static void Recovers(MatrixRow row, SimulatedBoard board, LimbWatch watch)
    {
        board.ClearFaults();
        board.Grasp(0);
        if (row.Latches)
        {
            Assert.IsFalse(board.RunUntil(board.IsArmed, 2), "A serious fault must latch.");
            board.DoubleClick();
        }

        board.RestUntilActive();
        long armedUs = board.NowUs;
        board.Wearer.Intent = new Intent(0, 0.9, 0);
        Assert.IsTrue(board.RunUntil(() => watch.UrgedAtUs > armedUs, 1), "The limb does not work again.");
    }

    private static void SubscribeToEverything(SimulatedBoard board)
    {
        var request = new MessageWriter(2, new ManagedChecksum());
        request.Begin((int)MessageType.Subscribe);
        request.WriteByte(Protocol.SampleStream | Protocol.ImuStream);
        request.WriteByte(1);
        request.Seal(1);
        board.Link.Send(request.Bytes.AsSpan(0, request.End));
    }
}
