using System.Collections.Concurrent;
using EmgForce.Recordings;
using EmgForce.Training;
using EmgForce.Training.Evaluation;

namespace EmgForce.Benchmarks.Experiments;

/// <summary>A model trained on one subject's training files, and its scores on the test file.</summary>
/// <param name="Subject">Whose.</param>
/// <param name="Model">Quantised.</param>
/// <param name="R2">Of the estimates.</param>
/// <param name="Control">Of the commands.</param>
/// <param name="LostByQuantising">R², on the part of the training files that was held out.</param>
internal sealed record SubjectScore(Subject Subject, TrainedModel Model, double R2, ControlScore? Control, double LostByQuantising)
{
    private static readonly ConcurrentDictionary<(string TestPath, string Kind), Lazy<SubjectScore>> Known = new();

    public static string DefaultKind { get; } = new TrainingOptions().Kind;

    /// <summary>Trains once, however many experiments ask.</summary>
    public static SubjectScore Of(Subject subject, string kind) =>
        Known.GetOrAdd((subject.TestPath, kind), _ => new(() => Measure(subject, kind))).Value;

    private static SubjectScore Measure(Subject subject, string kind)
    {
        var options = new TrainingOptions { Kind = kind, Data = new() { Channels = BenchmarkSet.Named(subject.Set).Channels } };
        TrainingResult result = Trainer.Train(subject.ReadTraining(), options, _ => { });
        Recording test = subject.ReadTest();
        var playback = Playback.Run(result.Model, test, _ => { });
        return new SubjectScore(
            subject,
            result.Model,
            Scoring.Score(playback, test).R2!.Value,
            ControlScore.Of(playback, test),
            (result.UnquantisedR2 - result.Validation.R2) ?? 0);
    }
}
