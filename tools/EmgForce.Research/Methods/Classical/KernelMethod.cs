namespace EmgForce.Research.Methods.Classical;

/// <summary>A weighted sum of kernels on Nayab's 13 features. It keeps a bounded, evenly spaced subset of the windows.</summary>
/// <param name="name">Of the method.</param>
/// <param name="kernel">On standardised rows.</param>
/// <param name="lengths">To choose from; the first is the guess with which the inputs are chosen.</param>
/// <param name="penalties">Likewise, for <see cref="Solve"/>.</param>
internal abstract class KernelMethod(string name, Kernel kernel, double[] lengths, double[] penalties) : IFeatureMethod
{
    public const int MostRows = 2000;

    private const int MostSearchRows = 600;

    /// <summary>The published window, and half of it, which follows a change sooner.</summary>
    private static readonly double[] WindowsS = [0.3, 0.15];

    public string Name => name;

    public bool IsQuick => false;

    public IFitted Fit(TrainingData data, Action<double> progress, CancellationToken cancel)
    {
        (TrainingData fit, TrainingData validation) = data.SplitForValidation();
        (fit, validation) = (fit.Thinned(MostSearchRows), validation.Thinned(MostSearchRows));
        double[] gains = Array.ConvertAll(data.Targets.Transposed(), target => StandardColumns.ScaleOf(target).Gain);
        double[][] truth = validation.Targets;
        double Error(Trial trial, double length, double penalty)
        {
            cancel.ThrowIfCancellationRequested();
            return Train(trial.Fitted, fit.Targets, length, penalty).Predict(trial.Judged).Zip(truth)
                .Sum(
                    pair => gains.Select((gain, target) => Math.Pow(gain * (pair.First[target] - pair.Second[target]), 2)).Sum());
        }

        Trial best = Trials(data, fit, validation).MinBy(trial => Error(trial, lengths[0], penalties[0]))!;
        progress(0.3);
        (double Length, double Penalty) setting = lengths.SelectMany(_ => penalties, (length, penalty) => (length, penalty))
            .MinBy(pair => Error(best, pair.length, pair.penalty));
        progress(0.6);
        TrainingData kept = data.Thinned(MostRows);
        float[][] rows = best.Scaling.Apply(best.Inputs.Rows(kept));
        cancel.ThrowIfCancellationRequested();
        return new Fitted(best.Inputs, best.Scaling, Train(rows, kept.Targets, setting.Length, setting.Penalty));
    }

    public IFitted Read(BinaryReader reader) =>
        new Fitted(FeatureExtractor.Read(reader), RowScaling.Read(reader), KernelSum.Read(reader, kernel));

    /// <summary>Fits one setting. The penalty applies to targets of variance 1.</summary>
    public KernelSum Train(float[][] rows, double[][] targets, double length, double penalty)
    {
        Func<double[], LinearFit> solve = Solve(kernel.Gram(rows, length), penalty);
        LinearFit[] fits = Array.ConvertAll(targets.Transposed(), target =>
        {
            (double mean, double gain) = StandardColumns.ScaleOf(target);
            LinearFit standard = solve(Array.ConvertAll(target, value => (value - mean) * gain));
            double deviation = gain > 0 ? 1 / gain : 0;
            TensorPrimitives.Multiply(standard.Weights, deviation, standard.Weights);
            return standard with { Offset = mean + (standard.Offset * deviation) };
        });
        int[] used = [.. Enumerable.Range(0, rows.Length).Where(row => fits.Any(fit => fit.Weights[row] != 0))];
        return new KernelSum(
            kernel,
            length,
            [.. used.Select(row => rows[row])],
            [.. fits.Select(fit => fit with { Weights = [.. used.Select(row => fit.Weights[row])] })]);
    }

    /// <summary>What finds the rows' weights for a standardised target.</summary>
    protected abstract Func<double[], LinearFit> Solve(double[][] gram, double penalty);

    /// <summary>Each window, with the amplitudes as they are and compressed.</summary>
    private static IEnumerable<Trial> Trials(TrainingData data, TrainingData fit, TrainingData validation)
    {
        WindowFeature[] logarithms = WindowFeature.Named("log-damv", "mfl");
        foreach (double windowS in data.WindowS is { } asked ? [asked] : WindowsS)
        {
            var inputs = FeatureExtractor.For(data, WindowFeature.Nayab, windowS);
            WindowFeature[] features = inputs.Features;
            float[][] fitted = inputs.Rows(fit), judged = inputs.Rows(validation);
            foreach (bool compresses in (bool[])[false, true])
            {
                var scaling =
                    RowScaling.Learn(fitted, input => compresses && !logarithms.Contains(features[input % features.Length]));
                yield return new Trial(inputs, scaling, scaling.Apply(fitted), scaling.Apply(judged));
            }
        }
    }

    private sealed record Trial(FeatureExtractor Inputs, RowScaling Scaling, float[][] Fitted, float[][] Judged);

    private sealed class Fitted(FeatureExtractor inputs, RowScaling scaling, KernelSum sum) : IFitted
    {
        public double[][] Predict(SignalSet signals, int[] positions) =>
            sum.Predict(scaling.Apply(inputs.Rows(signals, positions)));

        public void Write(BinaryWriter writer)
        {
            inputs.Write(writer);
            scaling.Write(writer);
            sum.Write(writer);
        }
    }
}
