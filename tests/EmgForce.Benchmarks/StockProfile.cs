using EmgForce.Benchmarks.Experiments;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Simulation.Metering;
using EmgForce.Training;
using EmgForce.Training.Evaluation;
using MathNet.Numerics.Statistics;

namespace EmgForce.Benchmarks;

/// <summary>The stock profile's figures in docs/status.md: the model that each board can afford, and its accuracy.</summary>
internal sealed class StockProfile : IMeasurement
{
    private static readonly string[] Boards = ["s3-servo", "devkit-servo"];

    public string Name => "stock-profile";

    /// <param name="args">The kind of model, by default <c>mlp</c>, and then the boards.</param>
    public void Run(string[] args)
    {
        Console.WriteLine("| Board | Subject | Channels | Model | IL/s | Load | Most heap | Validation R² | Test R² |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
        foreach (string name in args.Length > 1 ? args[1..] : Boards)
        {
            double[] scores = [.. Subject.Of("cuff").Select(subject => Score(subject, name, args.FirstOrDefault() ?? "mlp"))];
            Console.WriteLine($"| `{name}` | Median | | | | | | | {scores.Median():0.000} |");
        }
    }

    private static double Score(Subject subject, string name, string kind)
    {
        BoardSetup board = BoardCatalog.Load(name).Setup;
        TrainingResult result = Trainer.Train(subject.ReadTraining(), new TrainingOptions { Kind = kind, Board = board }, _ => { });
        Model model = result.Model.Model;
        var load = LoadPrediction.Of(board, result.Model.Bytes);
        Recording test = subject.ReadTest();
        double r2 = Scoring.Score(Playback.Run(result.Model, test, _ => { }), test).R2!.Value;
        Console.WriteLine($"| `{name}` | {subject.Name} | {model.Signal.Channels} "
            + $"| {result.Model.Description.Kind}, {model.Inputs.Features.Length} features, {result.Model.Bytes.Length} bytes "
            + $"| {load.Instructions:N0} | {100 * load.Load:0} % | {load.HeapBytes / 1024} kB "
            + $"| {result.Validation.R2:0.000} | {r2:0.000} |");
        return r2;
    }
}
