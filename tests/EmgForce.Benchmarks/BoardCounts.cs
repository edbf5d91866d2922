using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;
using EmgForce.Training;

namespace EmgForce.Benchmarks;

/// <summary>What each built-in ESP32 board executes and keeps while it records, beside the counts stored from release 1.0.0.</summary>
internal sealed class BoardCounts : IMeasurement
{
    private const string Headings = "board,kind,model_bytes,il_per_s,worst_step_il,heap_bytes";

    // The one size of ridge shows what the firmware costs. An mlp shrinks to fit, which shows in its bytes.
    private static readonly string[] Kinds = ["ridge", "mlp"];

    public string Name => "counts";

    /// <param name="args">The boards; by default all. With <c>--csv</c> it prints a table to store, and compares nothing.</param>
    public void Run(string[] args)
    {
        bool compare = !args.Contains("--csv");
        string[] asked = [.. args.Except(["--csv"])];
        Console.WriteLine(
            compare ? "| Board | Kind | Model bytes | IL/s | Worst step | Heap bytes |\n|---|---|---|---|---|---|" : Headings);
        foreach (string name in asked.Length > 0 ? asked : BoardCatalog.Names)
        {
            BoardSetup board = BoardCatalog.Load(name).Setup;
            foreach (string kind in board.Platform == Platform.Esp32 ? Kinds : [])
            {
                long[] counts = Measure(board, kind);
                Console.WriteLine(compare ? Compared(name, kind, counts) : $"{name},{kind},{string.Join(',', counts)}");
            }
        }
    }

    private static long[] Measure(BoardSetup board, string kind)
    {
        var wearer = new WearerSettings { Channels = board.FrontEnd.Channels, ArmMoves = true };
        Recording session = SyntheticRecording.Make(CueScript.Singles(1), 1, board.FrontEnd.RateHz, wearer);
        byte[] model = Trainer.Train([session], new TrainingOptions { Kind = kind, Board = board }, _ => { }).Model.Bytes;
        var run = TimedRun.Measure(board, model, new TimedRunOptions { Recording = true });
        return [model.Length, (long)run.Instructions, run.WorstStep, run.HeapBytes];
    }

    private static string Compared(string board, string kind, long[] counts)
    {
        long[]? stored = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "counts-1.0.0.csv")).Select(line => line.Split(','))
            .FirstOrDefault(cells => cells[0] == board && cells[1] == kind)?[2..].Select(long.Parse).ToArray();
        IEnumerable<string> cells = counts.Select((count, column) =>
            stored is null ? $"{count:N0} (new)" : $"{count:N0} ({((double)count / stored[column]) - 1:+0.0 %;-0.0 %;0.0 %})");
        return $"| {board} | {kind} | {string.Join(" | ", cells)} |";
    }
}
