namespace EmgForce.Research.Methods.Classical;

/// <summary>The posterior mean of a Gaussian process. The penalty is the noise's variance over the signal's.</summary>
internal sealed class GaussianProcesses : IMethodFamily
{
    public IEnumerable<IMethod> Members =>
        [new Gpr("gpr-matern", Kernels.Matern52, [1, 0.5, 2]), new Gpr("gpr-exp", Kernels.Exponential, [2, 1, 6])];

    private sealed class Gpr(string name, Kernel kernel, double[] lengths)
        : KernelMethod(name, kernel, lengths, [0.05, 0.01, 0.25, 1])
    {
        protected override Func<double[], LinearFit> Solve(double[][] gram, double penalty)
        {
            var factored = new Cholesky(gram, penalty);
            return target => new LinearFit(0, factored.Solve(target));
        }
    }
}
