using EmgForce.Control;
using EmgForce.Simulation.Metering;
using EmgForce.Training.Fitting.Trees;

namespace EmgForce.Training;

internal sealed record TrainingOptions
{
    /// <summary>One of <see cref="Trainer.Kinds"/>, or <see cref="Trainer.Auto"/>.</summary>
    public string Kind { get; init; } = Trainer.Auto;

    /// <summary>50 or 60; detected if not given.</summary>
    public int? MainsHz { get; init; }

    /// <summary>What the model must fit; by default the board named in the recording, or else an accelerated one.</summary>
    public BoardSetup? Board { get; init; }

    /// <summary>That board's processor; by default as a recording from it says, or else as estimated.</summary>
    public ProcessorSpeed? Speed { get; init; }

    public DataOptions Data { get; init; } = new();
}

/// <param name="Model">Fitted to all the data.</param>
/// <param name="HeldOut">The part of the data behind the scores.</param>
/// <param name="Validation">Of a quantised copy that was fitted without that part.</param>
/// <param name="UnquantisedR2">Of the same copy in floating point.</param>
internal sealed record TrainingResult(TrainedModel Model, string HeldOut, Score Validation, double? UnquantisedR2)
{
    /// <summary>What <c>auto</c> chose, and why.</summary>
    public string? Reason { get; init; }

    /// <summary>A sentence for each reason not to wear the model. It may fit further models to be sure.</summary>
    public required Func<IReadOnlyList<string>> FindFlaws { get; init; }

    /// <summary>Fits further models, each without one person's or wearing's files. Empty if the files look alike.</summary>
    public Func<WearingScore[]> ScoreWearings { get; init; } = () => [];

    /// <summary>Builds the model as it was fitted without the last file; null unless whole files were held out.</summary>
    public Func<TrainedModel>? HoldoutModel { get; init; }
}

/// <summary>From recordings to a model file. The same recordings and options give the same bytes.</summary>
internal static class Trainer
{
    /// <summary>Stands for the best kind that fits the board.</summary>
    public const string Auto = "auto";

    private static readonly IBoardMethod[] Methods =
    [
        new LinearMethod("loglinear", FeatureSets.LogEnvelope, penalty: 0, usesImu: false),
        new LinearMethod("ridge", FeatureSets.Classic, penalty: 1e-3, usesImu: true),
        new MlpMethod(),
        new TreesMethod(),
        new TcnMethod(),
    ];

    public static IEnumerable<string> Kinds => Methods.Select(method => method.Name);

    /// <param name="recordings">Of one wearer, with the electrodes left in place.</param>
    /// <param name="options">What to train.</param>
    /// <param name="note">Hears of progress, and of anything assumed.</param>
    public static TrainingResult Train(IReadOnlyList<Recording> recordings, TrainingOptions options, Action<string> note)
    {
        IReadOnlyList<Recording> parts = Repetitions.Apart(recordings);
        (string partsAre, note) =
            parts.Count > recordings.Count ? ("sets of repetitions", Repetitions.OnceForAll(parts, note)) : ("files", note);
        return FewerChannels.UntilItFits(recordings[0], options, note, (narrowed, say) => TrainOnce(parts, partsAre, narrowed, say));
    }

    private static TrainingResult TrainOnce(
        IReadOnlyList<Recording> recordings, string partsAre, TrainingOptions options, Action<string> note)
    {
        IBoardMethod? method = options.Kind == Auto ? null : Methods.Single(known => known.Name == options.Kind);
        BoardSetup board = TargetBoard.Choose(options.Board, recordings[0], note);
        var set = TrainingSet.From(recordings, note, board.FrontEnd, options.Data);
        ProcessorSpeed? measured = options.Speed ?? TargetBoard.MeasuredSpeed(board, recordings);
        TrainingResult Fit(TrainingSet from) => Finish(
            new ModelBuilder(from, board, options.MainsHz, method ?? AutoChoice.Widest, note, measured),
            method, from, board, partsAre, note);
        try
        {
            return Fit(set);
        }
        catch (MisfitException) when (set.Layout == ElectrodeLayout.Ring)
        {
            // Dropping a channel to make room would break the ring.
            note($"The model will not find a turned cuff by itself: no size of it leaves {board.Name} room for that.");
            return Fit(set with { Layout = ElectrodeLayout.Separate });
        }
    }

    private static TrainingResult Finish(
        ModelBuilder builder, IBoardMethod? method, TrainingSet set, BoardSetup board, string partsAre, Action<string> note)
    {
        (Candidate candidate, string? reason) = method is null
            ? AutoChoice.Choose(builder, note)
            : (builder.CandidateOf(builder.LargestThatFits(method), new Augmentation(JumpChance: method.JumpChance)), null);
        note($"Fitting {candidate.Method.Name}...");
        int folds = method is null ? candidate.Folds.Length : 1;
        Task<ShapingFit> shaping = Task.Run(() => candidate.LearnShaping(folds, builder.HopS));
        Task<IntentModel> intent = Task.Run(() => builder.FitIntent(candidate.Training));
        IFit fit = candidate.Fit([.. candidate.Training.Files.SelectMany(file => file)]);
        TrainedModel model = builder.Assemble(candidate.Method, candidate.Training, fit, shaping.Result, intent.Result);
        if (!builder.StillFits(candidate.Method, model))
        {
            note($"The finished model is just too heavy for {board.Name}; trying a smaller one...");
            return Finish(builder, method, set, board, partsAre, note);
        }

        model = builder.WithCuffTracking(candidate.Method, model, note);
        if (builder.Predictions.TryGetValue(candidate.Method, out LoadPrediction? load))
        {
            note($"Predicted on {board.Name} while recording ({(builder.Measured is null ? "an estimate" : "by its own measurements")}): "
                + $"{load.Instructions:N0} instructions a second, {100 * load.Load:0} % load, "
                + $"at most {load.HeapBytes / 1024} of {load.HeapLimitBytes / 1024} kB of memory.");
        }

        string heldOut =
            candidate.Folds[^1].File is not { } last ? (folds == 1 ? "the last quarter of the data" : "each quarter of the data in turn")
            : folds == 1 ? set.Files[last].Name : $"each of {folds} {partsAre} in turn";
        Score validation = candidate.Validate(folds);
        return new TrainingResult(model, heldOut, validation, candidate.Validate(folds, quantised: false).R2)
        {
            Reason = reason,
            ScoreWearings = () => Wearings.HoldOut(candidate, Wearings.Find(candidate.Training.Files, builder.HopS)),
            FindFlaws = () =>
            [
                .. Flaws.Unexplained(candidate, validation, note),
                .. Flaws.HeldBack(model.Model.Regressor, candidate.Training, shaping.Result, builder.HopS),
            ],
            HoldoutModel = candidate.Folds[^1].File is null ? null
                : () => builder.Assemble(candidate.Method, candidate.Training, candidate.LastFoldsFit, shaping.Result, intent.Result),
        };
    }
}
