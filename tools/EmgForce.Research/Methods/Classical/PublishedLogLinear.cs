namespace EmgForce.Research.Methods.Classical;

/// <summary>The convex log-linear model: w0 + Σ wi · ln(ei).</summary>
internal sealed class PublishedLogLinear() : MuscleForm("loglinear-published")
{
    protected override double[][] Terms(double[] envelope, ReadOnlySpan<double> shape) => [Array.ConvertAll(envelope, Math.Log)];
}
