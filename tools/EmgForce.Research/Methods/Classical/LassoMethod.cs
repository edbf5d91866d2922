namespace EmgForce.Research.Methods.Classical;

/// <summary>w0 + Σ wi · ei with an L1 penalty, which the validation block chooses for each target.</summary>
internal sealed class LassoMethod() : MuscleForm("lasso")
{
    private const int PenaltyCount = 20;

    protected override double[][] Terms(double[] envelope, ReadOnlySpan<double> shape) => [envelope];

    protected override IEnumerable<(double[] Shape, LinearFit Fit)> FitTargets(
        TrainingData data, MuscleEnvelopes envelopes, Action<double> progress, CancellationToken cancel)
    {
        (TrainingData fit, TrainingData validation) = data.SplitForValidation();
        Lasso trial = new(envelopes.Of(fit)), final = new(envelopes.Of(data));
        double[][] judged = envelopes.Of(validation);
        foreach ((double[] fitted, double[] truth, double[] all) in
            fit.Targets.Transposed().Zip(validation.Targets.Transposed(), data.Targets.Transposed()))
        {
            cancel.ThrowIfCancellationRequested();
            double[] penalties = trial.Penalties(fitted, PenaltyCount);
            double best = trial.Path(fitted, penalties).Zip(penalties).MinBy(step => step.First.Error(judged, truth)).Second;
            yield return ([], final.Fit(all, best));
        }
    }
}
