using EmgForce.Dsp;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Training.Evaluation;
using EmgForce.Training.Fitting;
using EmgForce.Training.Signals;

namespace EmgForce.Training;

public sealed record TrainingOptions
{
    /// <summary>One of <see cref="Trainer.Kinds"/>.</summary>
    public string Kind { get; init; } = "mlp";

    /// <summary>50 or 60; detected if not given.</summary>
    public int? MainsHz { get; init; }
}

/// <param name="Model">Fitted to all the data.</param>
/// <param name="HeldOut">The part of the data behind the scores.</param>
/// <param name="Validation">Of a quantised twin that was fitted without that part.</param>
/// <param name="UnquantisedR2">Of the same twin in floating point.</param>
public sealed record TrainingResult(TrainedModel Model, string HeldOut, Score Validation, double? UnquantisedR2);

/// <summary>From recordings to a model file. The same recordings and options give the same bytes.</summary>
public static class Trainer
{
    private const double StartEffort = 0.15;
    private const double StopEffort = 0.10;
    private const double FullSwingS = 0.075;

    private static readonly IBoardMethod[] Methods =
    [
        new LinearMethod("loglinear", FeatureSets.LogEnvelope, penalty: 0),
        new LinearMethod("ridge", FeatureSets.Classic, penalty: 1e-3),
        new MlpMethod(),
    ];

    public static IEnumerable<string> Kinds => Methods.Select(method => method.Name);

    /// <param name="recordings">Of one wearer, with the electrodes left in place.</param>
    /// <param name="options">What to train.</param>
    /// <param name="note">Hears of progress, and of anything assumed.</param>
    public static TrainingResult Train(IReadOnlyList<Recording> recordings, TrainingOptions options, Action<string> note)
    {
        IBoardMethod method = Methods.Single(candidate => candidate.Name == options.Kind);
        var set = TrainingSet.From(recordings, note);
        BoardSignal[] signals = [.. set.Files.Select(file => file.Emg)];
        var mains = Mains.Detect(signals, options.MainsHz);
        note(mains.Evident ? $"Mains: {mains.Hz} Hz." : $"No clear mains hum; the notch is at {mains.Hz} Hz. Set it with --mains.");

        double hopS = (double)SignalDesign.HopSamples(signals[0].RateHz) / signals[0].RateHz;
        Feature[] features = method.Features(hopS);
        SignalPlan plan = SignalDesign.Plan(signals, mains, features);
        note($"Computing {features.Length * plan.Channels} features on {signals.Sum(s => (double)s.Length) / plan.RateHz:0} s of signal...");
        var lesson = Lesson.Prepare(Material.Prepare(set, plan), features, method.LearnsLosses, method.Name == "loglinear" ? 0 : set.ImuValues);
        var holdout = Holdout.Split(lesson.Files, set.Files[^1].Name);

        note($"Fitting {method.Name}...");
        Task<IFit> twin = Task.Run(() => method.Fit(holdout.Fitted, lesson.Inputs));
        Regressor regressor = method.Fit([.. lesson.Files.SelectMany(file => file)], lesson.Inputs).Quantise();
        var description = new ModelDescription(method.Name, mains.Hz, set.Source, set.Channels, lesson.Targets);
        var model = new Model(plan, lesson.Inputs, regressor, [.. lesson.Targets.Select(_ => Shaping(hopS))], TrainedModel.Encode(description))
        {
            Amplifier = (int)set.Amplifier,
        };
        return new TrainingResult(
            new TrainedModel(ModelFile.Write(model)),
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

    private static DofShaping Shaping(double hopS) => new(
        (int)(StartEffort * Effort.Full),
        (int)(StopEffort * Effort.Full),
        (int)Math.Ceiling(DofShaping.GainOne / (1 - StopEffort)),
        (int)(Effort.Full * hopS / FullSwingS));
}
