namespace EmgForce.Research.Methods.Classical;

/// <summary>w0 + Σ wi · ei.</summary>
internal sealed class OrdinaryLeastSquares() : MuscleForm("ols")
{
    protected override double[][] Terms(double[] envelope, ReadOnlySpan<double> shape) => [envelope];
}
