namespace EmgForce.Training.Evaluation;

/// <summary>How well one target was estimated.</summary>
/// <param name="Name">The target's.</param>
/// <param name="R2">Null where the target does not vary.</param>
/// <param name="Rmse">In the target's unit.</param>
internal sealed record TargetScore(string Name, double? R2, double Rmse)
{
    internal static TargetScore Of(string name, IReadOnlyList<double> truth, IReadOnlyList<double> estimates)
    {
        double mean = truth.Average();
        double error = truth.Zip(estimates, (t, e) => (t - e) * (t - e)).Average();
        double variance = truth.Average(t => (t - mean) * (t - mean));
        return new TargetScore(name, truth.Max() > truth.Min() ? 1 - (error / variance) : null, Math.Sqrt(error));
    }
}

internal sealed record Score(IReadOnlyList<TargetScore> Targets)
{
    /// <summary>The mean over the targets that vary.</summary>
    public double? R2 => Targets.Average(target => target.R2);
}
