namespace EmgForce.Training.Networks;

/// <summary>
/// Adam on the squared error. A batch is a fixed number of shards, each with its own copy of the network and its own random
/// numbers, and their gradients are added in order. So the weights do not depend on the number of threads.
/// </summary>
internal sealed class ShardedDescent
{
    private const int ShardCount = 4;

    private readonly Shard[] _shards;
    private readonly Adam _adam;

    public ShardedDescent(Func<Random, ILayer> build, int inputs, int targets, int seed)
    {
        var seeds = new Random(seed);
        _shards = [.. Enumerable.Range(0, ShardCount).Select(_ => new Shard(build, new Random(seeds.Next()), inputs, targets))];
        _adam = new Adam(Parameters.Where(parameter => !parameter.IsStatistic));
    }

    /// <summary>Puts one example in a column of the inputs and of the targets. It is called from several threads.</summary>
    public delegate void Draw(Random random, Matrix inputs, Matrix targets, int column);

    public IReadOnlyList<Parameter> Parameters => _shards[0].Parameters;

    public void Step(Draw draw, float rate, float decay, ParallelOptions threads)
    {
        foreach (Shard shard in _shards.AsSpan(1))
        {
            foreach ((Parameter shared, Parameter own) in Parameters.Zip(shard.Parameters))
            {
                shared.Value.Values.CopyTo(own.Value.Values, 0);
            }
        }

        Parallel.For(0, ShardCount, threads, index => _shards[index].FindGradients(draw));
        foreach (Shard shard in _shards.AsSpan(1))
        {
            foreach ((Parameter shared, Parameter own) in Parameters.Zip(shard.Parameters))
            {
                TensorPrimitives.Add(shared.Gradient.Values, own.Gradient.Values, shared.Gradient.Values);
                Array.Clear(own.Gradient.Values);
            }
        }

        _adam.Step(rate, decay);
    }

    private sealed class Shard(Func<Random, ILayer> build, Random random, int inputs, int targets)
    {
        private readonly ILayer _network = build(random);
        private readonly Matrix _inputs = new(inputs, Matrix.ColumnBlock), _targets = new(targets, Matrix.ColumnBlock);
        private Matrix? _errors;

        public Parameter[] Parameters => field ??= [.. _network.Parameters];

        /// <summary>Where a network stacks several estimates of the targets, each answers for its own error.</summary>
        public void FindGradients(Draw draw)
        {
            for (int column = 0; column < Matrix.ColumnBlock; column++)
            {
                draw(random, _inputs, _targets, column);
            }

            Matrix outputs = _network.Forward(_inputs), errors = Matrix.Sized(ref _errors, outputs.Rows, outputs.Columns);
            for (int row = 0; row < outputs.Rows; row++)
            {
                TensorPrimitives.Subtract(outputs.Row(row), _targets.Row(row % _targets.Rows), errors.Row(row));
            }

            TensorPrimitives.Divide(errors.Values, ShardCount * Matrix.ColumnBlock, errors.Values);
            _network.Backward(errors, toInput: false);
        }
    }
}
