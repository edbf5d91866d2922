using EmgForce.Binary;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;
using EmgForce.Link;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Safety;

/// <summary>Each fault strikes while the hand closes, and the wearer never stops trying to move it.</summary>
[TestClass]
public sealed class FaultMatrixTests
{
    private const double LimitMs = FaultMatrix.LimitMs;
    private const double Effort = 0.5;
    private const int Phases = 8;

    public TestContext TestContext { get; set; }

    [TestMethod]
    [DataRow(false, false)]
    [DataRow(false, true)]
    [DataRow(true, false)]
    [DataRow(true, true)]
    public void EveryFaultIsAnsweredInTime(bool accelerated, bool charged)
    {
        // The charges are those of an interpreter, which a Linux host does not have.
        string[] names = accelerated ? [WornBoard.Accelerated]
            : [.. WornBoard.Names.Where(name => !charged || BoardCatalog.Load(name).Setup.Platform == Platform.Esp32)];
        bool sampled = (accelerated || charged) && !Needs.FullChecks;
        var random = new Random(accelerated && charged ? 2 : 1);
        List<string> failures = [];
        TestContext.WriteLine($"| Fault | Response | {string.Join(" | ", names)} |");
        foreach ((int index, MatrixRow row) in FaultMatrix.Rows.Index())
        {
            Strike[] strikes = [.. names.SelectMany(name => Strikes(row, name))];
            strikes = sampled ? Sample(row, strikes, random) : strikes;
            Dictionary<string, double> worstMs = [];
            foreach (Strike strike in strikes)
            {
                try
                {
                    object ms = WornBoard.On(charged ? new ProcessorCosts() : null, Try, index, strike.Board, strike.Fault, strike.Phase);
                    worstMs[strike.Board] = Math.Max(worstMs.GetValueOrDefault(strike.Board), (double)ms);
                }
                catch (AssertFailedException failure)
                {
                    failures.Add($"{row.Title} ({strike.Fault}, {strike.Board}, phase {strike.Phase}): {failure.Message}");
                }
            }

            IEnumerable<string> cells = names.Select(name =>
                !worstMs.TryGetValue(name, out double ms) ? "" : row.Response == Response.CarriesOn ? "yes" : $"{Math.Ceiling(ms)}");
            TestContext.WriteLine($"| {row.Title} | {row.Response} | {string.Join(" | ", cells)} |");
        }

        Assert.IsEmpty(failures, string.Join('\n', failures));
    }

    private static IEnumerable<Strike> Strikes(MatrixRow row, string name)
    {
        // What an actuator reports comes latest, so the short form tries all phases of those rows too.
        int phases = Needs.FullChecks || row.Faults[0].StartsWith("actuator", StringComparison.Ordinal) ? Phases : 1;
        BoardSetup setup = BoardCatalog.Load(name).Setup;

        // A slow board's model may use only its first channels.
        bool IsHeard(InjectedFault fault) => !fault.IsOnElectrodes || fault.Argument <= 4
            || fault.Argument <= WornBoard.ModelFor(setup, row.Model, row.UsesImu).Model.Signal.Channels;
        return row.Faults.Where(text => InjectedFault.Parse(text) is var fault
                && fault.AppliesTo(setup) && row.AppliesTo(setup) && IsHeard(fault))
            .SelectMany(fault => Enumerable.Range(0, phases).Select(phase => new Strike(name, fault, phase)));
    }

    /// <summary>One board, fault and phase of a row. Only the usual model is used, since training the others takes longest.</summary>
    private static Strike[] Sample(MatrixRow row, Strike[] strikes, Random random) =>
        strikes.Length == 0 || row.UsesImu || row.Model != "mlp" ? []
        : [strikes[random.Next(strikes.Length)] with { Phase = random.Next(Phases) }];

    private static double Try(int rowIndex, string name, string faultText, int phase)
    {
        MatrixRow row = FaultMatrix.Rows[rowIndex];
        var fault = InjectedFault.Parse(faultText);
        SimulatedBoard board = WornBoard.Start(BoardCatalog.Load(name).Setup, row.Model, seed: 2 + phase, row.UsesImu);
        board.RestUntilActive();
        var watch = new LimbWatch(board);
        SubscribeToEverything(board);

        // A posture can hide a light grasp from a model of few channels.
        board.Grasp(row.UsesImu ? 0.9 : Effort);
        board.Run(0.3);
        Assert.IsTrue(board.RunUntil(() => board.NowUs - watch.MovedAtUs < 10_000, 0.6), "The hand must be moving.");

        // That wait ends just after a decision, so the delay comes after it. In 100 ms the loop's timers all repeat.
        board.Run(0.103 * phase / Phases);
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
        Assert.IsTrue(board.RunUntil(() => row.Shown.Any(board.Shows), (unseenMs + ShownWithinMs(row, board)) / 1000), board.Describe());

        // A hand that hears nothing times out by itself, which no firmware can prevent.
        bool cutOff = fault.Kind == FaultKind.ActuatorSilent && kind == ActuatorKind.AbilityHand;
        board.RunUntil(struckUs + (cutOff ? 250_000 : 500_000));
        board.Grasp(-Effort);
        board.Run(cutOff ? 0 : 0.7);
        double reactionMs = Math.Max(0, watch.MovedAtUs - struckUs) / 1000.0;
        double limitMs = ComputingMs(board) > 0 ? row.ChargedStockLimitMs : LimitMs;
        bool watchdog = kind == ActuatorKind.HBridge && unseenMs > LimitMs;
        Assert.IsLessThanOrEqualTo(watchdog ? SimulatedPanel.WatchdogUs / 1000 : limitMs, reactionMs, "The limb moved too long.");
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
        bool longHops = board.Setup.Profile == RuntimeProfile.Stock;
        bool mustPause = row.PausesFirst && longHops;
        Assert.IsTrue(!mustPause || board.RunUntil(Paused, (LimitMs + ComputingMs(board)) / 1000), "The limb did not pause.");
        double leftS = (ShownWithinMs(row, board) / 1000) - ((board.NowUs - struckUs) / 1e6);
        Assert.IsTrue(board.RunUntil(() => board.State() == expected, leftS), board.Describe());
        double reactionMs = (board.NowUs - struckUs) / 1000.0;

        Assert.IsFalse(board.RunUntil(() => board.State() != expected, 0.4), board.Describe());

        // The hand closes further while the muscles change over, which can take a five-channel model 0.6 s with no fault at all.
        double tightest = 0;
        board.Observer += () => tightest = Math.Max(tightest, watch.Closure);

        // A hand that is still at its open stop shows no command to open.
        board.Grasp(row.UsesImu && watch.Closure < 0.2 ? 0.9 : -0.9);
        Assert.IsFalse(board.RunUntil(() => board.State() != expected, 1.1), board.Describe());
        Assert.IsGreaterThan(struckUs + 400_000, watch.UrgedAtUs, "The wearer no longer drives the limb.");

        // How well a model does without a channel is a matter of its accuracy.
        Assert.IsTrue(row.Response == Response.Degrades || watch.Closure < tightest - 0.05, "The hand no longer opens.");
        return reactionMs;
    }

    private static double ShownWithinMs(MatrixRow row, SimulatedBoard board) => row.ShownWithinMs + ComputingMs(board);

    /// <summary>A stock board judges a hop this long after its end. That delays a fault's name, and no command rests on the hop.</summary>
    private static double ComputingMs(SimulatedBoard board) => board.Processor != null && board.Accelerator == null ? 45 : 0;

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

        // Logging the fault stalls a stock board, whose features then start afresh on the bad signal and are slow to forget it.
        double withinS = ComputingMs(board) > 0 ? 5 : 1;
        Assert.IsTrue(board.RunUntil(() => watch.UrgedAtUs > armedUs, withinS), $"The limb does not work again: {board.Describe()}");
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

    private sealed record Strike(string Board, string Fault, int Phase);
}
