namespace EmgForce.Research.Methods.Classical;

/// <summary>The log-linear model's rivals that are not linear in their parameters.</summary>
internal sealed class SwarmForms : IMethodFamily
{
    private static readonly (double, double) Exponents = (0.05, 4);

    public IEnumerable<IMethod> Members =>
    [
        new SwarmForm("form2", [Exponents], (e, shape) => [Power(e, shape[0])]),
        new SwarmForm("form3", [(-2, -0.001)], (e, shape) => [ExpOfRatio(shape[0], e)]),
        new SwarmForm("form4", [Exponents, Exponents], (e, shape) => [Power(e, shape[0]), Power(e, shape[1])]),
        new SwarmForm("form7", [(0.05, 8), (-8, 2), (0, 20)], (e, shape) => [PowerAndDecay(e, shape)], sharesWeight: true),
    ];

    /// <summary>Held at the training peak, since a steep power explodes beyond it.</summary>
    private static double[] Power(double[] envelope, double exponent)
    {
        double[] column = new double[envelope.Length];
        TensorPrimitives.Log<double>(envelope, column);
        TensorPrimitives.Min(column, 0.0, column);
        TensorPrimitives.Multiply(column, exponent, column);
        TensorPrimitives.Exp<double>(column, column);
        return column;
    }

    private static double[] ExpOfRatio(double numerator, double[] envelope)
    {
        double[] column = new double[envelope.Length];
        TensorPrimitives.Divide<double>(numerator, envelope, column);

        // Lower powers give subnormal products, which are slow and change nothing.
        TensorPrimitives.Max(column, -100.0, column);
        TensorPrimitives.Exp<double>(column, column);
        return column;
    }

    /// <summary>e^a + exp(b − c·e).</summary>
    private static double[] PowerAndDecay(double[] envelope, ReadOnlySpan<double> shape)
    {
        double[] column = new double[envelope.Length];
        TensorPrimitives.Multiply(envelope, -shape[2], column);
        TensorPrimitives.Exp<double>(column, column);
        TensorPrimitives.MultiplyAdd(column, Math.Exp(shape[1]), Power(envelope, shape[0]), column);
        return column;
    }
}
