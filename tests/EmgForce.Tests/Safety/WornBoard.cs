using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Control.Safety;
using EmgForce.Recordings;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;
using EmgForce.Tests.Support;
using EmgForce.Training;

namespace EmgForce.Tests.Safety;

/// <summary>Simulated boards on the synthetic wearer, each with a model that was trained for that board and wearer.</summary>
internal static class WornBoard
{
    /// <summary>With 16 channels at 2 kSPS, a second of it costs as much as many of any other board.</summary>
    public const string Accelerated = "s3-accelerated";

    /// <summary>One stock board for each kind of actuator, and one with two kinds.</summary>
    public static readonly string[] Names =
        ["devkit-servo", "raspberry-pi", "s3-hbridge", "s3-dynamixel", "ability-hand", "s3-feetech", "s3-hand-wrist"];

    private static readonly ConcurrentDictionary<(string, int, int, string, bool), Lazy<TrainedModel>> Models = new();
    private static readonly ConcurrentBag<MeteredContext> IdleContexts = [];

    // Set only in a metered context's own copy of this class.
    private static ProcessorCosts? _costs;
    private static Func<byte[], string, bool, byte[]>? _trainOutside;

    /// <summary>
    /// Runs a static method in which every worn board has this processor, or an ideal one for null. The default costs stand
    /// for each board's <see cref="SpeedOf"/>. Its arguments and result must be of .NET's own types, since a charged processor
    /// has its own copy of ours. Calls may run in parallel.
    /// </summary>
    public static object? On(ProcessorCosts? costs, Delegate staticMethod, params object?[] arguments)
    {
        if (costs is null)
        {
            return staticMethod.Method.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);
        }

        MeteredContext context = IdleContexts.TryTake(out MeteredContext? idle) ? idle : new MeteredContext();
        try
        {
            Func<byte[], string, bool, byte[]> train = (board, kind, armMoves) => ModelFor(BoardFile.Read(board), kind, armMoves).Bytes;
            context.Invoke(Charge, JsonSerializer.Serialize(costs), train);
            return context.Invoke(staticMethod, arguments);
        }
        finally
        {
            IdleContexts.Add(context);
        }
    }

    /// <summary>The estimate, but a classic ESP32 is at the top of its range, where a model can listen to every channel.</summary>
    public static ProcessorSpeed SpeedOf(BoardSetup setup)
    {
        ProcessorSpeed estimate = EmgForce.Boards.Processor.EstimateFor(setup);
        return estimate.InstructionsPerSecond < 560_000 ? estimate with { InstructionsPerSecond = 560_000, BusCallUs = 80 } : estimate;
    }

    public static TrainedModel ModelFor(BoardSetup setup, string kind, bool armMoves = false) => Models.GetOrAdd(
        (setup.Name, setup.FrontEnd.Channels, setup.FrontEnd.RateHz, kind, armMoves),
        _ => new(() => _trainOutside is null
            ? Train(setup, kind, armMoves)
            : new TrainedModel(_trainOutside(BoardFile.Write(setup), kind, armMoves)))).Value;

    /// <summary>Just powered up, with the wearer at rest.</summary>
    public static SimulatedBoard Start(BoardSetup setup, string kind = "mlp", int seed = 2, bool armMoves = false)
    {
        ProcessorCosts? costs = _costs == new ProcessorCosts() ? ProcessorCosts.Of(SpeedOf(setup)) : _costs;
        var board = new SimulatedBoard(setup, new LiveWearer(seed, Settings(setup, armMoves)), seed: seed, costs: costs);
        board.Install(
            ModelFor(setup, kind, armMoves).Bytes,
            [.. Intent.DofNames.Select(name => Array.FindIndex(setup.Limb.Dofs, dof => dof.Name == name))]);
        return board;
    }

    public static SimulatedBoard Armed(string name, string kind = "mlp", int seed = 2, bool armMoves = false)
    {
        SimulatedBoard board = Start(BoardCatalog.Load(name).Setup, kind, seed, armMoves);
        board.RestUntilActive();
        return board;
    }

    public static void RestUntilActive(this SimulatedBoard board)
    {
        board.Wearer.Intent = default;
        Assert.IsTrue(board.RunUntil(() => board.State() == DeviceState.Active, 8), $"It did not arm: {board.Describe()}");
    }

    public static DeviceState State(this SimulatedBoard board) => board.Device.Status.State;

    public static bool IsArmed(this SimulatedBoard board) => board.Device.Status.IsArmed;

    public static bool Shows(this SimulatedBoard board, Fault fault) => (board.Device.Status.Faults >> (int)fault & 1) != 0;

    public static void Grasp(this SimulatedBoard board, double effort) => board.Wearer.Intent = new Intent(0, 0, effort);

    public static void DoubleClick(this SimulatedBoard board) => board.Inject("button:2");

    public static void TripleClick(this SimulatedBoard board) => board.Inject("button:3");

    /// <summary>From the press to the end of a whole release.</summary>
    public static double ReleaseEndS(this SimulatedBoard board) =>
        0.8 + (board.Setup.Limb.GripDof < 0 ? 4 : board.Setup.Limb.Dofs[board.Setup.Limb.GripDof].TravelMs * 0.004);

    /// <summary>Runs until the release ends, with the button down for 5.5 s more.</summary>
    public static void HoldForOffer(this SimulatedBoard board)
    {
        board.Inject(new InjectedFault(FaultKind.Button, 0, 0, board.ReleaseEndS() + 5.5));
        board.Run(board.ReleaseEndS());
    }

    public static void PressToRecalibrate(this SimulatedBoard board)
    {
        board.HoldForOffer();
        board.Inject("button@6+0.2");
    }

    public static string Describe(this SimulatedBoard board) => $"{board.Setup.Name} at {board.NowUs / 1e6:0.000} s is "
        + $"{board.State()} [{string.Join(", ", Enum.GetValues<Fault>().Where(board.Shows))}], hold {board.Device.Status.Hold}, "
        + $"commands {string.Join(' ', board.Device.Status.Commands)}.";

    private static void Charge(string costs, Func<byte[], string, bool, byte[]> train) =>
        (_costs, _trainOutside) = (JsonSerializer.Deserialize<ProcessorCosts>(costs), train);

    private static TrainedModel Train(BoardSetup setup, string kind, bool armMoves) => Trainer.Train(
        [
            // One pass is too little to tell the postures from the efforts.
            SyntheticRecording.Make(CueScript.Singles(1, armMoves ? 4 : 1), 1, setup.FrontEnd.RateHz, Settings(setup, armMoves))
                .With(SignalRole.Imu, signal => signal.Unit == "gauss" ? null : signal),
        ],
        new TrainingOptions { Kind = kind, Board = setup, Speed = SpeedOf(setup) },
        Samples.Ignore).Model;

    private static WearerSettings Settings(BoardSetup setup, bool armMoves) =>
        new() { Channels = setup.FrontEnd.Channels, ArmMoves = armMoves };
}
