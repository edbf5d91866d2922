using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;
using EmgForce.Training;

namespace EmgForce.Benchmarks;

/// <summary>A table of docs/status.md: what remains in C# at 16 channels, 2 kSPS and 6 DoF, while recording.</summary>
internal sealed class AcceleratedProfile : IMeasurement
{
    public string Name => "accelerated-profile";

    /// <param name="args">The kinds of model; by default all.</param>
    public void Run(string[] args)
    {
        BoardSetup board = BoardCatalog.Load("s3-accelerated").Setup;
        Recording session = SyntheticRecording.Make(CueScript.Singles(1), 1, 2000, new WearerSettings { Channels = 16, ArmMoves = true });
        session = session with
        {
            Signals =
                [.. session.Signals, .. session.WithRole(SignalRole.Target).Select(own => own with { Label = "second " + own.Label })],
        };
        Console.WriteLine("| Model | IL/s | Load | Worst slice | Frames lost | Messages dropped | Heap |\n|---|---|---|---|---|---|---|");
        foreach (string kind in args.Length > 0 ? args : Trainer.Kinds)
        {
            byte[] model =
                Trial.NeverStill(Trainer.Train([session], new TrainingOptions { Kind = kind, Board = board }, _ => { }).Model.Model);
            var run = TimedRun.Measure(board, model, new TimedRunOptions { Seconds = 5, Recording = true });
            Console.WriteLine(
                $"| `{kind}` | {run.Instructions:N0} | {100 * run.Load:0} % | {run.WorstSliceUs / 1000.0:0.0} ms | "
                + $"{run.UnreadFrames + run.LostFrames} | {run.DroppedTelemetry} | {run.HeapBytes / 1024.0:0} kB |");
        }
    }
}
