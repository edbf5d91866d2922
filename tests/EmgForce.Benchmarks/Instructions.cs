using System.Globalization;
using EmgForce.Boards;
using EmgForce.Simulation.Metering;

namespace EmgForce.Benchmarks;

/// <summary>A <see cref="TimedRun"/> of a model on a board.</summary>
internal sealed class Instructions : IMeasurement
{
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
        var options = new TimedRunOptions
        {
            Recording = args.Contains("--recording"),
            ClockError = Number("--clock-error", 0),
            Seconds = Number("--seconds", 10),
            Costs = new ProcessorCosts { CollectionUs = Number("--collection-us", new ProcessorCosts().CollectionUs) },
            Profile = true,
        };
        var run = TimedRun.Measure(BoardCatalog.Load(args[0]).Setup, File.ReadAllBytes(args[1]), options);
        Console.WriteLine($"""
            Work         {run.Instructions:N0} IL/s in {run.Steps:N0} steps/s, with {run.BusCalls:N0} bus or pin calls/s
            Idle         {run.IdleInstructions:N0} IL/s
            Load         {run.Load:P1} (the firmware says {run.ReportedLoadPercent} %)
            Worst slice  {run.WorstSliceUs:N0} us (the firmware says {run.ReportedWorstSliceUs:N0}); at most {run.WorstStep:N0} IL
            Frames       {run.UnreadFrames} unread at the chip, {run.LostFrames} counted lost, torn: {run.TornRead}
            Decisions    {run.Decisions} in {options.Seconds} s, armed for {run.ArmedShare:P0}
            Telemetry    {run.DroppedTelemetry} dropped
            Memory       {run.HeapBytes:N0} bytes, {run.Allocations} allocations, {run.Collections} collections
            """);
        Print("IL/s", run.Profile.Take(45));
        Print("IL in the worst slice", run.WorstSliceProfile.Take(10));
    }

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
