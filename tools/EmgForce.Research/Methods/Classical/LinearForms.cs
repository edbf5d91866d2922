namespace EmgForce.Research.Methods.Classical;

/// <summary>The log-linear model's rivals that least squares can solve. The muscles' constants merge into one offset.</summary>
internal sealed class LinearForms : IMethodFamily
{
    public IEnumerable<IMethod> Members =>
    [
        new Form("ols", e => e),
        new Form("form1", e => e, Math.Sqrt),
        new Form("form5", e => e, e => e * e, e => e * e * e, e => e * e * e * e),
        new Form("form6", Math.Sqrt),
        new Form("form8", Math.Cos, Math.Sin),
        new Form("form9", Math.Sin),
    ];

    private sealed class Form(string name, params Converter<double, double>[] functions) : MuscleForm(name)
    {
        protected override double[][] Terms(double[] envelope, ReadOnlySpan<double> shape) =>
            Array.ConvertAll(functions, function => Array.ConvertAll(envelope, function));
    }
}
