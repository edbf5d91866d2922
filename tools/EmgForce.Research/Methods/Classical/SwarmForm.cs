namespace EmgForce.Research.Methods.Classical;

/// <summary>A form whose shape a particle swarm finds. Least squares gives the weights for each shape that it tries.</summary>
/// <param name="name">Of the method.</param>
/// <param name="ranges">Of one muscle's shape parameters.</param>
/// <param name="terms">One muscle's columns.</param>
/// <param name="sharesWeight">For a form without weights: one gain for all the muscles gives it the target's unit.</param>
internal sealed class SwarmForm(
    string name, (double Low, double High)[] ranges,
    Func<double[], ReadOnlySpan<double>, double[][]> terms, bool sharesWeight = false)
    : MuscleForm(name)
{
    private const int Runs = 10;
    private const int MostSearchRows = 400;
    private const int MostValidationRows = 4000;

    public override bool IsQuick => false;

    protected override double[][] Terms(double[] envelope, ReadOnlySpan<double> shape) => terms(envelope, shape);

    protected override IEnumerable<(double[] Shape, LinearFit Fit)> FitTargets(
        TrainingData data, MuscleEnvelopes envelopes, Action<double> progress, CancellationToken cancel)
    {
        (TrainingData fit, TrainingData validation) = data.SplitForValidation();
        (fit, validation) = (fit.Thinned(MostSearchRows), validation.Thinned(MostValidationRows));
        double[][] searched = envelopes.Of(fit), judged = envelopes.Of(validation), all = envelopes.Of(data);
        (double, double)[] box = [.. all.SelectMany(_ => ranges)];
        int done = 0;
        foreach ((double[] fitted, double[] truth, double[] whole) in
            fit.Targets.Transposed().Zip(validation.Targets.Transposed(), data.Targets.Transposed()))
        {
            double Cost(double[] shape)
            {
                double[][] columns = Weighed(searched, shape);
                return LeastSquares.QuickFit(columns, fitted).Error(columns, fitted);
            }

            double[][] shapes = new double[Runs][];
            var options = new ParallelOptions { CancellationToken = cancel, MaxDegreeOfParallelism = Environment.ProcessorCount };
            Parallel.For(0, Runs, options, run => shapes[run] = ParticleSwarm.Minimise(Cost, box, run, cancel));
            double[] best = shapes.MinBy(shape =>
                LeastSquares.QuickFit(Weighed(searched, shape), fitted).Error(Weighed(judged, shape), truth))!;
            LinearFit line = new LeastSquares(Weighed(all, best)).Fit(whole);
            progress((double)++done / data.TargetCount);
            yield return (best, sharesWeight ? line with { Weights = [.. all.Select(_ => line.Weights[0])] } : line);
        }
    }

    /// <summary>The columns that each get a weight.</summary>
    private double[][] Weighed(double[][] envelopes, double[] shape)
    {
        double[][] columns = Columns(envelopes, shape);
        return sharesWeight ? [new LinearFit(0, [.. columns.Select(_ => 1.0)]).Predict(columns, columns[0].Length)] : columns;
    }
}
