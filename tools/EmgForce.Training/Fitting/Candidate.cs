namespace EmgForce.Training.Fitting;

/// <summary>One method on one set of examples. Each fold is fitted once, when it is first asked for.</summary>
internal sealed class Candidate
{
    private readonly Lazy<(double[][] Quantised, double[][] Exact, Regressor Regressor, IFit Fit)>[] _outputs;

    public Candidate(IBoardMethod method, TrainingExamples training, Holdout[] folds, Augmentation augmentation)
    {
        Augmentation = augmentation;
        (Method, Training, Folds) = (method, training, folds);
        _outputs = [.. folds.Select(fold => new Lazy<(double[][], double[][], Regressor, IFit)>(() =>
        {
            IFit fit = Fit(fold.Fitted);
            Regressor regressor = fit.Quantise();
            return (Run(regressor, fold.Judged), fit.Predict(method.Gating.Extend(fold.Judged)), regressor, fit);
        }))];
    }

    public IBoardMethod Method { get; }

    public Augmentation Augmentation { get; }

    public TrainingExamples Training { get; }

    public Holdout[] Folds { get; }

    /// <summary>What the board's own code computes for each example, as efforts.</summary>
    public static double[][] Run(Regressor regressor, IEnumerable<Example> examples)
    {
        int[] inputs = new int[regressor.InputCount], outputs = new int[regressor.OutputCount];
        IRegression regression = regressor.Bind(inputs, outputs);
        Example? last = null;

        // A model with memory is first shown what led up to a stretch, as it would be on a board.
        void Feed(Example example, int pastHops)
        {
            if (pastHops > 0 && example.Previous is { } before && before != last)
            {
                Feed(before, pastHops - 1);
            }

            last = example;
            Array.Copy(example.Inputs, inputs, inputs.Length);
            while (!regression.Step())
            {
            }
        }

        return [.. examples.Select(example =>
        {
            Feed(example, regressor is Tcn tcn ? tcn.Dilations.Sum() : 0);
            return Array.ConvertAll(outputs, output => (double)output / Effort.Full);
        })];
    }

    public static Score Judge(TargetDescription[] targets, Example[] examples, double[][] efforts) =>
        new([.. targets.Select((target, dof) => TargetScore.Of(
            target.Name,
            [.. examples.Select(example => example.Efforts[dof] * target.FullScale)],
            [.. efforts.Select(effort => effort[dof] * target.FullScale)]))]);

    /// <summary>Augmentation draws on these examples alone, so that none leaks from a part that is held out.</summary>
    public IFit Fit(Example[] examples) => Method.Fit(
        Method.Gating.Extend(Method.LearnsLosses ? examples.Concat(Augmentation.Of(examples, Training.Signal, Training.Inputs)) : examples),
        Training.Inputs);

    public IFit LastFoldsFit => _outputs[^1].Value.Fit;

    public void Prepare(int fold) => _ = _outputs[fold].Value;

    /// <summary>Over the last so many folds together.</summary>
    public Score Validate(int folds, bool quantised = true) => Judge(Training.Targets, Judged(folds), Outputs(folds, quantised));

    public ShapingFit LearnShaping(int folds, double hopS)
    {
        (IEnumerable<Example> examples, IEnumerable<double[]> outputs) = (Judged(folds), Outputs(folds, quantised: true));
        for (int fold = Folds.Length - folds; fold < Folds.Length && Augmentation.MixedShare >= Augmentation.MuchMixing; fold++)
        {
            // Gates that were tuned on single motions alone would shut out the weaker of two.
            Example[] judged = Folds[fold].Judged;
            Example[] mixed =
                [.. new Augmentation(MixedShare: 1, JumpChance: 0).Of(judged, Training.Signal, Training.Inputs).Take(judged.Length)];
            (examples, outputs) = (examples.Concat(mixed), outputs.Concat(Run(_outputs[fold].Value.Regressor, mixed)));
        }

        // Where the estimates are this good, what little crosstalk passes is too slow to matter.
        bool lenient = Augmentation.MixedShare >= Augmentation.MuchMixing && Validate(folds).R2 >= 0.95;
        return ShapingFit.Learn([.. examples], [.. outputs], hopS, lenient);
    }

    private Example[] Judged(int folds) => [.. Folds[^folds..].SelectMany(fold => fold.Judged)];

    private double[][] Outputs(int folds, bool quantised) =>
        [.. _outputs[^folds..].SelectMany(fold => quantised ? fold.Value.Quantised : fold.Value.Exact)];
}
