namespace EmgForce.Research.Methods.Classical;

/// <summary>Support vector regression. The penalty is the cost C of an error outside the tube.</summary>
internal sealed class SupportVectorMethods : IMethodFamily
{
    /// <summary>The tube's half width, in the target's standard deviations.</summary>
    private const double Epsilon = 0.1;

    public IEnumerable<IMethod> Members =>
    [
        new Svr("svr-linear", Kernels.Linear, [1], [1, 0.1, 10]),
        new Svr("svr-cubic", Kernels.Cubic, [1, 2], [0.3, 0.03, 3]),
        new Svr("svr-rbf", Kernels.Rbf, [0.7, 0.35, 1.4], [3, 1, 10]),
    ];

    private sealed class Svr(string name, Kernel kernel, double[] lengths, double[] costs)
        : KernelMethod(name, kernel, lengths, costs)
    {
        protected override Func<double[], LinearFit> Solve(double[][] gram, double penalty) =>
            target => SupportVectors.Fit(gram, target, penalty, Epsilon);
    }
}
