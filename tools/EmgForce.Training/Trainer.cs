using EmgForce.Control;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Training.Evaluation;
using EmgForce.Training.Fitting;
using EmgForce.Training.Selection;

namespace EmgForce.Training;

public sealed record TrainingOptions
{
    /// <summary>One of <see cref="Trainer.Kinds"/>.</summary>
    public string Kind { get; init; } = "mlp";

    /// <summary>50 or 60; detected if not given.</summary>
    public int? MainsHz { get; init; }

    /// <summary>What the model must fit; by default the board named in the recording, or else an accelerated one.</summary>
    public BoardSetup? Board { get; init; }

    public DataOptions Data { get; init; } = new();
}

/// <param name="Model">Fitted to all the data.</param>
/// <param name="HeldOut">The part of the data behind the scores.</param>
/// <param name="Validation">Of a quantised twin that was fitted without that part.</param>
/// <param name="UnquantisedR2">Of the same twin in floating point.</param>
public sealed record TrainingResult(TrainedModel Model, string HeldOut, Score Validation, double? UnquantisedR2);

/// <summary>From recordings to a model file. The same recordings and options give the same bytes.</summary>
public static class Trainer
{
    private static readonly IBoardMethod[] Methods =
    [
        new LinearMethod("loglinear", FeatureSets.LogEnvelope, penalty: 0, usesImu: false),
        new LinearMethod("ridge", FeatureSets.Classic, penalty: 1e-3, usesImu: true),
        new MlpMethod(),
    ];

    public static IEnumerable<string> Kinds => Methods.Select(method => method.Name);

    /// <param name="recordings">Of one wearer, with the electrodes left in place.</param>
    /// <param name="options">What to train.</param>
    /// <param name="note">Hears of progress, and of anything assumed.</param>
    public static TrainingResult Train(IReadOnlyList<Recording> recordings, TrainingOptions options, Action<string> note) =>
        FewerChannels.UntilItFits(recordings[0], options, note, (narrowed, say) => TrainOnce(recordings, narrowed, say));

    private static TrainingResult TrainOnce(IReadOnlyList<Recording> recordings, TrainingOptions options, Action<string> note)
    {
        IBoardMethod method = Methods.Single(candidate => candidate.Name == options.Kind);
        BoardSetup board = TargetBoard.Choose(options.Board, recordings[0], note);
        var set = TrainingSet.From(recordings, note, board.FrontEnd, options.Data);
        var workshop = new Workshop(set, board, options.MainsHz, method, note);
        method = workshop.LargestThatFits(method);
        Lesson lesson = workshop.LessonFor(method);
        var holdout = Holdout.Split(lesson.Files, set.Files[^1].Name);

        note($"Fitting {method.Name}...");
        Task<IFit> twin = Task.Run(() => method.Fit(holdout.Fitted, lesson.Inputs));
        IFit fit = method.Fit([.. lesson.Files.SelectMany(file => file)], lesson.Inputs);
        return new TrainingResult(
            workshop.Assemble(method, lesson, fit),
            holdout.Description,
            Judge(lesson.Targets, holdout.Judged, Estimate(twin.Result.Quantise(), holdout.Judged)),
            Judge(lesson.Targets, holdout.Judged, twin.Result.Predict(holdout.Judged)).R2);
    }

    internal static double[][] Estimate(Regressor regressor, IEnumerable<Example> examples)
    {
        int[] inputs = new int[regressor.InputCount], estimates = new int[regressor.OutputCount];
        IRegression regression = regressor.Bind(inputs, estimates, new ManagedKernel());
        return [.. examples.Select(example =>
        {
            Array.Copy(example.Inputs, inputs, inputs.Length);
            while (!regression.Step())
            {
            }

            return Array.ConvertAll(estimates, estimate => (double)estimate / Effort.Full);
        })];
    }

    internal static Score Judge(TargetDescription[] targets, Example[] examples, double[][] efforts) =>
        new([.. targets.Select((target, dof) => TargetScore.Of(
            target.Name,
            [.. examples.Select(example => example.Efforts[dof] * target.FullScale)],
            [.. efforts.Select(effort => effort[dof] * target.FullScale)]))]);
}
