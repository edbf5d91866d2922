namespace EmgForce.Research.Methods.Neural;

/// <summary>What the published networks share: standardised inputs and targets, and a fixed number of steps of Adam.</summary>
internal abstract class NetworkMethod : IMethod
{
    /// <summary>128 MB. Of a recording with more input values than this, evenly spaced windows are learned from.</summary>
    private const long MostValues = 32_000_000;

    public abstract string Name { get; }

    public virtual bool IsQuick => false;

    /// <summary>The estimate is the mean of this many of the network's outputs, one a hop.</summary>
    public virtual int SmoothedHops => 1;

    public abstract Schedule Schedule { get; }

    protected abstract double WindowS { get; }

    protected virtual bool UsesImu => false;

    public abstract int InputCount(NetworkShape shape);

    /// <summary>The inputs for the window that ends at each position.</summary>
    public abstract float[][] Encode(NetworkShape shape, SignalSet signals, int[] positions);

    /// <summary>It takes a column per example. If it returns several estimates of the targets, they are averaged.</summary>
    public abstract ILayer Build(NetworkShape shape, Random random, bool training);

    public IFitted Fit(TrainingData data, Action<double> progress, CancellationToken cancel) =>
        Fit(data, Schedule, progress, cancel);

    public IFitted Fit(TrainingData data, Schedule schedule, Action<double> progress, CancellationToken cancel)
    {
        var shape = new NetworkShape(
            data.RateHz,
            UsesImu ? data.Takes.Min(take => take.Signals.Imu.Length) : 0,
            data.TargetCount,
            FeatureExtractor.For(data, WindowFeature.Kolodko, WindowS));
        int count = InputCount(shape);
        int stride = 1 + (int)(data.Takes.Sum(take => (long)take.Positions.Length) * count / MostValues);
        float[][] inputs = [.. data.Takes.SelectMany(take => Encode(shape, take.Signals, [.. Spaced(take.Positions, stride)]))];
        float[][] targets =
        [
            .. data.Takes.SelectMany(take => Spaced(take.Targets, stride))
                .Select(row => Array.ConvertAll(row, value => (float)value)),
        ];
        ColumnScale inputScale = ColumnScale.Of(inputs), targetScale = ColumnScale.Of(targets);
        Array.ForEach(inputs, inputScale.Standardise);
        Array.ForEach(targets, targetScale.Standardise);

        var descent = new ShardedDescent(random => Build(shape, random, training: true), count, shape.Targets, seed: 1);
        var threads = new ParallelOptions { CancellationToken = cancel, MaxDegreeOfParallelism = Environment.ProcessorCount };
        for (int step = 0; step < schedule.Steps; step++)
        {
            descent.Step(Draw, schedule.RateAt(step), schedule.Decay, threads);
            progress((step + 1.0) / schedule.Steps);
        }

        return new FittedNetwork(this, shape, inputScale, targetScale, [.. descent.Parameters.Select(p => p.Value.Values)]);

        void Draw(Random random, Matrix inputBatch, Matrix targetBatch, int column)
        {
            int example = random.Next(inputs.Length);
            ColumnScale.SetColumn(inputBatch, column, inputs[example]);
            ColumnScale.SetColumn(targetBatch, column, targets[example]);
        }
    }

    public IFitted Read(BinaryReader reader)
    {
        (NetworkShape shape, ColumnScale inputs, ColumnScale targets) =
            (NetworkShape.Read(reader), ColumnScale.Read(reader), ColumnScale.Read(reader));
        float[][] weights = reader.ReadRows<float>();

        // The scales go first: they keep the network that is built in proportion to the file.
        bool fits = inputs.Means.Length == InputCount(shape) && targets.Means.Length == shape.Targets
            && Build(shape, new Random(0), training: false).Parameters.Select(parameter => parameter.Value.Values.Length)
                .SequenceEqual(weights.Select(values => values.Length));
        return fits ? new FittedNetwork(this, shape, inputs, targets, weights) : throw new InvalidDataException();
    }

    private static IEnumerable<T> Spaced<T>(T[] rows, int stride) => rows.Where((_, index) => index % stride == 0);
}

/// <param name="Steps">Of Adam, one batch each.</param>
/// <param name="Rate">At first. It falls to 0 along half a cosine.</param>
/// <param name="Decay">The L2 penalty.</param>
internal sealed record Schedule(int Steps, float Rate, float Decay)
{
    public float RateAt(int step) => Rate * (1 + MathF.Cos(MathF.PI * step / Steps)) / 2;
}
