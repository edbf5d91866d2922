using EmgForce.Benchmarks.Experiments;
using EmgForce.Boards;
using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Simulation.Metering;
using EmgForce.Simulation.Wearer;
using EmgForce.Training;
using EmgForce.Training.Evaluation;
using MathNet.Numerics.Statistics;

namespace EmgForce.Benchmarks;

/// <summary>The stock profile's figures in docs/status.md: the load of each configuration, and what it costs in accuracy.</summary>
internal sealed class StockProfile : IMeasurement
{
    private static readonly (int Channels, int RateHz)[] Configurations = [(8, 250), (4, 500)];

    public string Name => "stock-profile";

    public void Run(string[] args)
    {
        Console.WriteLine(
            "| Configuration | IL/s | Load | Worst slice | Frames lost | Heap | Allocations |\n|---|---|---|---|---|---|---|");
        foreach ((int channels, int rateHz) in Configurations)
        {
            BoardSetup board = Board(channels, rateHz);
            Recording session =
                SyntheticRecording.Make(CueScript.Singles(1), 1, rateHz, new WearerSettings { Channels = channels, ArmMoves = true });
            byte[] model = Trainer.Train([session], new TrainingOptions { Kind = "mlp", Board = board }, _ => { }).Model.Bytes;
            TimedRun[] runs = [.. new[] { 0, 0.02, -0.02 }.Select(error =>
                TimedRun.Measure(board, model, new TimedRunOptions { Seconds = 60, Recording = true, ClockError = error }))];
            Console.WriteLine(
                $"| {channels} ch × {rateHz} SPS | {runs[0].Instructions:N0} | {100 * runs[0].Load:0} % | "
                + $"{runs[0].WorstSliceUs / 1000.0:0.0} ms | "
                + $"{runs.Sum(run => run.UnreadFrames + run.LostFrames)} | {runs[0].HeapBytes / 1024.0:0} kB | {runs[0].Allocations} |");
        }

        Console.WriteLine("\n| Configuration | Median R² | Each subject |\n|---|---|---|");
        foreach ((int channels, int rateHz) in Configurations.Prepend((8, 1000)))
        {
            double[] scores = [.. Subject.Of("cuff").Select(subject => Score(subject, channels, rateHz))];
            Console.WriteLine(
                $"| {channels} ch × {rateHz} SPS | {scores.Median():0.000} | {string.Join(", ", scores.Select(r2 => $"{r2:0.000}"))} |");
        }
    }

    private static BoardSetup Board(int channels, int rateHz)
    {
        BoardSetup board = BoardCatalog.Load("devkit-servo").Setup;
        (board.FrontEnd.Channels, board.FrontEnd.RateHz) = (channels, rateHz);
        return board;
    }

    private static double Score(Subject subject, int channels, int rateHz)
    {
        var everyOther = new ReadOptions { Emg = channels == 4 ? ["1", "3", "5", "7"] : [], Target = ["flexion", "rotation", "grasp"] };
        var options = new TrainingOptions { Kind = "mlp", Board = rateHz < 1000 ? Board(channels, rateHz) : null };
        TrainedModel model =
            Trainer.Train([.. subject.TrainingPaths.Select(path => RecordingReader.Read(path, everyOther))], options, _ => { }).Model;
        Recording test = subject.ReadTest();
        return Scoring.Score(Playback.Run(model, test, _ => { }), test).R2!.Value;
    }
}
