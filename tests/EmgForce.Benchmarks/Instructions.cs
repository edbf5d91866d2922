using System.Globalization;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Simulation.Metering;

namespace EmgForce.Benchmarks;

/// <summary>A <see cref="TimedRun"/> of a model on a board.</summary>
internal sealed class Instructions : IMeasurement
{
    /// <summary>Scheduling, ticks, the link and polling.</summary>
    private static readonly string[] LoopNamespaces =
        ["Control.Scheduling", "Control.Sampling", "Control.Linking", "Control.Panel", "Link", "Devices.Ads1299"];

    public string Name => "instructions";

    public void Run(string[] args)
    {
        if (args.Length < 2)
        {
            Console.Error.WriteLine(
                "Usage: instructions BOARD MODEL [--recording] [--clock-error X] [--seconds N] [--collection-us N]");
            return;
        }

        double Number(string option, double usual) =>
            Array.IndexOf(args, option) is > 0 and int at ? double.Parse(args[at + 1], CultureInfo.InvariantCulture) : usual;
        BoardSetup board = BoardCatalog.Load(args[0]).Setup;
        var costs = ProcessorCosts.Of(board);
        var options = new TimedRunOptions
        {
            Recording = args.Contains("--recording"),
            ClockError = Number("--clock-error", 0),
            Seconds = Number("--seconds", 10),
            Costs = costs with { CollectionUs = Number("--collection-us", costs.CollectionUs) },
            Profile = true,
        };
        var run = TimedRun.Measure(board, File.ReadAllBytes(args[1]), options);
        Console.WriteLine($"""
            Work         {run.Instructions:N0} IL/s in {run.Steps:N0} steps/s, with {run.BusCalls:N0} bus or pin calls/s
            Loop         {run.Profile.Where(IsLoop).Sum(cost => cost.Instructions):N0} IL/s of that
            Idle         {run.IdleInstructions:N0} IL/s
            Load         {run.Load:P1} (the firmware says {run.ReportedLoadPercent} %)
            Worst slice  {run.WorstSliceUs:N0} us (the firmware says {run.ReportedWorstSliceUs:N0}); at most {run.WorstStep:N0} IL
            Frames       {run.UnreadFrames} unread at the chip, {run.LostFrames} counted lost, torn: {run.TornRead}
            Decisions    {run.Decisions} in {options.Seconds} s, armed for {run.ArmedShare:P0}
            Telemetry    {run.DroppedTelemetry} dropped
            Memory       {run.HeapBytes:N0} bytes ({run.PeakHeapBytes:N0} at most)
            Garbage      {run.Allocations} allocations, {run.Collections} collections
            """);
        Print("IL/s", run.Profile.Take(45));
        Print("IL in the worst slice", run.WorstSliceProfile.Take(10));
    }

    private static bool IsLoop(MethodCost cost) =>
        LoopNamespaces.Any(name => cost.Method.Split(' ')[1].StartsWith($"EmgForce.{name}.", StringComparison.Ordinal));

    private static void Print(string title, IEnumerable<MethodCost> costs)
    {
        Console.WriteLine($"\n{title}");
        foreach (MethodCost cost in costs)
        {
            string name = cost.Method[..cost.Method.IndexOf('(', StringComparison.Ordinal)];
            Console.WriteLine($"{cost.Instructions,10:N0}  {name[(name.IndexOf(' ', StringComparison.Ordinal) + 1)..]}");
        }
    }
}
