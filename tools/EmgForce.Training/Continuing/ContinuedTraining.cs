using EmgForce.Binary;
using EmgForce.Control;
using EmgForce.Control.Calibration.Learning;
using EmgForce.Simulation.Metering;
using EmgForce.Training.Cues;
using EmgForce.Training.Intention;

namespace EmgForce.Training.Continuing;

/// <summary>Goes on from a model with new recordings. It keeps the model's size, filters, scales and dead bands.</summary>
internal static class ContinuedTraining
{
    private const double LeastS = 5;

    /// <summary>Less than this shows too little of the wearer to teach an intent classifier anew.</summary>
    private const double LeastIntentS = 25;

    /// <exception cref="InputException">The model cannot learn, or does not suit the recordings or the board.</exception>
    public static TrainingResult Train(TrainedModel from, IReadOnlyList<Recording> recordings, TrainingOptions options, Action<string> note)
    {
        CheckModel(from, options);
        TrainingSet set = SetOf(from, recordings, options.Data, note);
        note("Recalibrating on the first minute...");
        Adaptation adaptation = Adapting.Run(from, recordings[0], _ => { });
        Model placed = adaptation.Moved ? adaptation.Placement!.Apply(from.Model) : from.Model, adapted = adaptation.Result ?? from.Model;
        SummedRecordings summed = InModelsScale(SummedRecordings.Prepare(set, placed.Signal), from.Description.Targets);
        var training = new TrainingExamples(
            placed.Signal, placed.Inputs, summed.Targets, [.. summed.Files.Select(file => TrainingExamples.Examples(file, placed.Inputs))]);
        Example[] all = [.. training.Files.SelectMany(file => file)];
        Holdout[] folds = Holdout.Folds(training.Files);
        Candidate CandidateOf(Model start) => new(new ContinuedMethod(start, from.Description.Kind), training, folds, new Augmentation());

        // The recalibrated weights have seen the first file, so the copy that is judged starts without them.
        note($"Refitting {from.Description.Kind}...");
        Candidate judged = CandidateOf(placed);
        Task<Score> validation = Task.Run(() => judged.Validate(folds: 1));
        Model rest = adapted.With(
            shaping: [.. adapted.Shaping.Select((shaping, dof) => Unbarred(shaping, dof, all))],
            description: TrainedModel.Encode(from.Description with { Source = set.Source }),
            patterns: Merged(adapted.Patterns, Adapting.PatternsOf(summed, placed.Inputs)),
            intent: FitIntent(adapted, training, all, from, options.Data.Still, note));
        TrainedModel Assemble(IFit fit) => new(ModelFile.Write(rest.With(regressor: fit.Quantise())));
        TrainedModel model = Assemble(CandidateOf(adapted).Fit(all));

        double? before = Candidate.Judge(training.Targets, folds[^1].Judged, Candidate.Run(placed.Regressor, folds[^1].Judged)).R2;
        string heldOut = folds[^1].File is { } last ? set.Files[last].Name : "the last quarter of the data";
        return new TrainingResult(model, heldOut, validation.Result, judged.Validate(folds: 1, quantised: false).R2)
        {
            Reason = "Went on from the earlier model" + (adaptation.Moved ? ", moved to where the electrodes now are" : "")
                + (before is null ? "." : $". Before refitting, its R² on the part held out was {before:0.000}."),
            FindFlaws = () => [.. Flaws.Unexplained(judged, validation.Result, note), .. HeldBack(model.Model, training)],
            HoldoutModel = folds[^1].File is null ? null : () => Assemble(judged.LastFoldsFit),
        };
    }

    private static void CheckModel(TrainedModel from, TrainingOptions options)
    {
        if (!ContinuedMethod.Takes(from.Model.Regressor))
        {
            throw new InputException(
                $"A model of the kind {from.Description.Kind} has no layers to refit. Train a new one without --from.");
        }

        if (options.Board is { Platform: Platform.Esp32 } board && Misfit(board, from, options.Speed) is { } misfit)
        {
            throw new InputException($"The earlier model does not fit {board.Name}: {misfit}. Train a new one without --from.");
        }
    }

    private static string? Misfit(BoardSetup board, TrainedModel model, ProcessorSpeed? speed)
    {
        try
        {
            return LoadPrediction.Of(board, model.Bytes, speed).Overload;
        }
        catch (BadDataException problem)
        {
            return problem.Message;
        }
    }

    private static TrainingSet SetOf(TrainedModel from, IReadOnlyList<Recording> recordings, DataOptions options, Action<string> note)
    {
        const int MostFileNames = 32;
        ModelDescription known = from.Description;
        IReadOnlyList<Signal>[] emg = [.. recordings.Select(recording => Matching.Emg(recording, from.EmgLabels, "the model", _ => { }))];
        IReadOnlyList<Signal>[] targets =
            [.. recordings.Select(recording => Matching.Targets(recording, known.Targets.Select(target => target.Name), "the model"))];
        double seconds = emg.Zip(targets, (own, wanted) => own.Concat(wanted).Min(signal => signal.Seconds)).Sum();
        if (seconds < LeastS)
        {
            throw new InputException($"The recordings hold only {seconds:0.##} s, and training needs {LeastS} s. Record a minute or more.");
        }

        Annotation[][] bad = [.. recordings.Select(recording => TrainingSet.BadStretches(recording, note))];
        int? lagMs = known.Source.Targets == TargetKind.Cue ? ReactionLag.EstimateMs(Envelopes.Of(emg, targets, bad)) : null;
        bool removesLag = (options.RemoveLag || known.Source.LagRemoved) && lagMs > 0;
        return new TrainingSet(
            [.. recordings.Select((recording, index) => new TrainingFile(
                recording.Name,
                from.Convert(recording, note),
                [.. targets[index].Select(target => removesLag ? ReactionLag.Delay(target, lagMs!.Value) : target)],
                MotionSignals.From(recording, note),
                bad[index]))],
            known.Channels,
            known.Source with
            {
                Files = [.. known.Source.Files.Concat(recordings.Select(each => Path.GetFileName(each.Name))).TakeLast(MostFileNames)],
                LagMs = lagMs,
                LagRemoved = removesLag,
            });
    }

    /// <summary>A full effort stays what it was, however hard the wearer tried this time.</summary>
    private static SummedRecordings InModelsScale(SummedRecordings summed, TargetDescription[] known)
    {
        float Rescaled(float effort, int dof)
        {
            TargetDescription own = summed.Targets[dof];
            double value = (own.Rest + (effort * own.FullScale)) * Matching.UnitRatio(own.Unit, known[dof].Unit);
            return (float)((value - known[dof].Rest) / known[dof].FullScale);
        }

        HopFile[] files = [.. summed.Files.Select(file =>
            file with { Efforts = [.. file.Efforts.Select(efforts => efforts?.Select(Rescaled).ToArray())] })];
        return files.Any(file => file.Efforts.Any(efforts => efforts?.Any(effort => Math.Abs(effort) > ShapingFit.Firm) == true))
            ? summed with { Files = files, Targets = known }
            : throw new InputException(
                "The targets never leave rest on the model's scale. Record efforts as well, with the gauge if the model learned from one.");
    }

    /// <summary>A direction that the model never commanded is allowed once the recordings teach it.</summary>
    private static DofShaping Unbarred(DofShaping old, int dof, Example[] all) =>
        all.Count(example => old.BarredSign * example.Efforts[dof] > ShapingFit.Firm) > all.Length / 100
            ? new DofShaping(old.StartLevel, old.StopLevel, old.Gain, old.MaxStep, old.Confidence)
            : old;

    /// <summary>The new patterns, and the old ones of any motion that they lack.</summary>
    private static Patterns? Merged(Patterns? old, Patterns? shown)
    {
        if (old is null || shown is null)
        {
            return old ?? shown;
        }

        static IEnumerable<(short Motion, short Effort, short[] Values)> Each(Patterns patterns) =>
            patterns.Motions.Zip(patterns.Efforts, patterns.Values.Chunk(patterns.Values.Length / patterns.Motions.Length));
        var all = Each(shown).Concat(Each(old).Where(each => !shown.Motions.Contains(each.Motion))).OrderBy(each => each.Motion).ToArray();
        return new Patterns(
            [.. all.Select(each => each.Motion)], [.. all.Select(each => each.Effort)], [.. all.SelectMany(each => each.Values)]);
    }

    /// <summary>Null to keep the recalibrated one. A new one would refuse any motion that the recordings lack.</summary>
    private static IntentModel? FitIntent(
        Model adapted, TrainingExamples training, Example[] all, TrainedModel from, IReadOnlyList<Recording> still, Action<string> note)
    {
        SignalPlan signal = training.Signal;
        bool showsAll = all.Length * signal.HopSamples >= LeastIntentS * signal.RateHz
            && RehearsedMotions.Unshown(adapted, all).Length == 0;
        if (adapted.Intent is null || !showsAll)
        {
            if (still.Count > 0)
            {
                note("The still recordings are not used: "
                    + (adapted.Intent is null ? "the model has no intent classifier." : "that needs half a minute with every motion."));
            }

            return null;
        }

        HopSums[] stillHops = [.. still.SelectMany(recording =>
            HopTable.Compute(signal, from.Convert(recording, note).Counts).Hops.Skip(training.Inputs.SettleHops))];
        return IntentFit.Fit(training, stillHops, adapted.Intent.Classifier.Layers[0].Rows);
    }

    private static IEnumerable<string> HeldBack(Model model, TrainingExamples training)
    {
        static double Share(int level) => (double)level / Effort.Full;
        var shaping = new ShapingFit(
            Share(model.RestLevel),
            [.. model.Shaping.Select(dof => Share(dof.StartLevel))],
            [.. model.Shaping.Select(dof => Share(dof.Confidence))]);
        return Flaws.HeldBack(model.Regressor, training, shaping, (double)model.Signal.HopSamples / model.Signal.RateHz);
    }
}
