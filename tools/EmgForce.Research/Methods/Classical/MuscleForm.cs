namespace EmgForce.Research.Methods.Classical;

/// <summary>A model that is an offset plus, for each muscle, weighted functions of its envelope.</summary>
internal abstract class MuscleForm(string name) : IMethod
{
    public string Name => name;

    public virtual bool IsQuick => true;

    public IFitted Fit(TrainingData data, Action<double> progress, CancellationToken cancel)
    {
        var envelopes = MuscleEnvelopes.Learn(data);
        return new Fitted(this, envelopes, [.. FitTargets(data, envelopes, progress, cancel)]);
    }

    public IFitted Read(BinaryReader reader) =>
        new Fitted(this, MuscleEnvelopes.Read(reader), [.. reader.ReadRows<double>().Select(shape =>
            (shape, LinearFit.Read(reader)))]);

    /// <summary>One muscle's columns.</summary>
    /// <param name="envelope">By position, above 0.</param>
    /// <param name="shape">The muscle's parameters that are not weights, such as exponents.</param>
    protected abstract double[][] Terms(double[] envelope, ReadOnlySpan<double> shape);

    /// <summary>
    /// By target: every muscle's shape in turn, and the weights of <see cref="Columns"/>. By default, least squares.
    /// </summary>
    protected virtual IEnumerable<(double[] Shape, LinearFit Fit)> FitTargets(
        TrainingData data, MuscleEnvelopes envelopes, Action<double> progress, CancellationToken cancel)
    {
        var solver = new LeastSquares(Columns(envelopes.Of(data), []));
        return data.Targets.Transposed().Select(target => (Array.Empty<double>(), solver.Fit(target)));
    }

    protected double[][] Columns(double[][] envelopes, double[] shape)
    {
        int each = shape.Length / envelopes.Length;
        return [.. envelopes.SelectMany((envelope, muscle) => Terms(envelope, shape.AsSpan(muscle * each, each)))];
    }

    private sealed class Fitted(MuscleForm form, MuscleEnvelopes envelopes, (double[] Shape, LinearFit Fit)[] targets)
        : IFitted, ILoadSharing
    {
        public double[][] Predict(SignalSet signals, int[] positions)
        {
            double[][] levels = envelopes.Of(signals, positions);
            return Array.ConvertAll(
                targets, target => target.Fit.Predict(form.Columns(levels, target.Shape), positions.Length)).Transposed();
        }

        /// <summary>Each term counts from its value at the muscle's floor, so a muscle at rest carries no load.</summary>
        public double[][] MuscleTerms(SignalSet signals, int[] positions, int target)
        {
            (double[] shape, LinearFit fit) = targets[target];
            double[][] columns = form.Columns(envelopes.Of(signals, positions), shape);
            double[][] atRest = form.Columns([.. envelopes.Floors.Select(floor => new[] { floor })], shape);
            int each = columns.Length / envelopes.Floors.Length;
            double[][] terms = [.. fit.Weights.Chunk(each).Select((weights, muscle) =>
            {
                Range own = (muscle * each)..((muscle + 1) * each);
                double rest = new LinearFit(0, weights).Predict(atRest[own], 1)[0];
                return new LinearFit(-rest, weights).Predict(columns[own], positions.Length);
            })];
            return terms.Transposed();
        }

        public void Write(BinaryWriter writer)
        {
            envelopes.Write(writer);
            writer.WriteRows(Array.ConvertAll(targets, target => target.Shape));
            Array.ForEach(targets, target => target.Fit.Write(writer));
        }
    }
}
