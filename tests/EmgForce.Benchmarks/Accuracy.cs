using EmgForce.Recordings;
using EmgForce.Training;
using EmgForce.Training.Evaluation;
using MathNet.Numerics.Statistics;

namespace EmgForce.Benchmarks;

/// <summary>Test R² of each board model on each set, as docs/accuracy.md gives it.</summary>
internal sealed class Accuracy : IMeasurement
{
    public string Name => "accuracy";

    public void Run(string[] args)
    {
        Console.WriteLine($"| Set | {string.Join(" | ", Trainer.Kinds)} | Most lost by quantising |");
        foreach (string set in args.Length > 0 ? args : ["cuff", "cues", "grip", "arm-force", "armband", "ads1299"])
        {
            (double R2, double Lost)[][] scores = [.. Trainer.Kinds.Select(kind => Subject.Of(set).Select(s => Measure(s, kind)).ToArray())];
            IEnumerable<string> medians = scores.Select(kind => $"{kind.Select(score => score.R2).Median():0.000}");
            Console.WriteLine($"| `{set}` | {string.Join(" | ", medians)} | {scores.Max(kind => kind.Max(score => score.Lost)):0.0000} |");
        }
    }

    private static (double R2, double Lost) Measure(Subject subject, string kind)
    {
        TrainingResult result = Trainer.Train(subject.ReadTraining(), new TrainingOptions { Kind = kind }, _ => { });
        Recording test = subject.ReadTest();
        double r2 = Scoring.Score(Playback.Run(result.Model, test, _ => { }), test).R2!.Value;
        return (r2, (result.UnquantisedR2 - result.Validation.R2) ?? 0);
    }
}
