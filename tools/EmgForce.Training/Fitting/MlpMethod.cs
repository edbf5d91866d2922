namespace EmgForce.Training.Fitting;

/// <summary>
/// One layer of tanh units, trained by Adam for a number of steps that does not grow with the data. Groups of units
/// are trained on their own and the outputs are averaged, which is steadier than one wide network and costs the same to run.
/// </summary>
internal sealed record MlpMethod : IBoardMethod
{
    private const int BatchSize = 64;
    private const int FewestUnitsForDofGates = 12;
    private const float FirstRate = 0.01f;

    /// <summary>A further penalty, for short recordings, whose training error understates their noise.</summary>
    private const float PriorExamples = 5;

    /// <summary>Below eight units, giving up a channel costs less than giving up more of them.</summary>
    private static readonly (int Features, int Units)[] LeanSizes = [(3, 24), (3, 20), (3, 16), (2, 16), (2, 12), (2, 8), (1, 8)];
    private static readonly (int Features, int Units)[] FullSizes =
        [(7, 36), (6, 36), (5, 36), (4, 36), (4, 24), (3, 24), (2, 24), (2, 12), (1, 12)];

    public int FeatureCount { get; init; } = 7;

    public int Units { get; init; } = 36;

    public int UnitsPerMember { get; init; } = 18;

    public bool Slow { get; init; }

    public int Steps { get; init; } = 4000;

    /// <summary>The weight penalty. It is multiplied by the share of variance still unexplained, so that noisy targets get more.</summary>
    public float Penalty { get; init; } = 0.02f;

    public string Name => "mlp";

    public bool LearnsLosses => true;

    public bool UsesImu => true;

    public double JumpChance => 0.015;

    public Gating Gating => Units >= FewestUnitsForDofGates ? Gating.RestAndDofs : Gating.Rest;

    public Feature[] Features(HopTiming timing) =>
        [.. (Slow ? FeatureSets.Slow(timing) : FeatureSets.MultiScale(timing)).Take(FeatureCount)];

    public IEnumerable<IBoardMethod> Sizes(HopTiming timing) => (timing.Lean ? LeanSizes : FullSizes)
        .Select(size => this with { FeatureCount = Math.Min(size.Features, FeatureCount), Units = Math.Min(size.Units, Units) }).Distinct();

    public IFit RoughFit(IReadOnlyList<Example> examples, InputPlan plan) => (this with { Steps = Steps / 10 }).Fit(examples, plan);

    public IFit Fit(IReadOnlyList<Example> examples, InputPlan plan)
    {
        int outputs = examples[0].Efforts.Length, dofs = Gating.DofsAmong(outputs);
        int size = Units / ((Units + UnitsPerMember - 1) / UnitsPerMember);
        Dense hidden = new(plan.Count, Units, random: null), last = new(Units, outputs, random: null);
        for (int first = 0; first < Units; first += size)
        {
            var random = new Random(first);
            Dense ownHidden = new(plan.Count, size, random), ownLast = new(size, outputs, random);
            Train(new Chain(ownHidden, new Tanh(), ownLast), examples, new RandomLosses(plan, random),
                new EffortError(examples, dofs, BatchSize), random);
            ownHidden.Weights.Value.Values.CopyTo(hidden.Weights.Value.Values, first * plan.Count);
            ownHidden.Biases.Value.Values.CopyTo(hidden.Biases.Value.Values, first);
            for (int output = 0; output < outputs; output++)
            {
                TensorPrimitives.Multiply(
                    ownLast.Weights.Value.Row(output), (float)size / Units, last.Weights.Value.Row(output).Slice(first, size));
                last.Biases.Value.Values[output] += ownLast.Biases.Value.Values[output] * size / Units;
            }
        }

        return new NetworkFit(new Chain(hidden, new Tanh(), last));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Train(Chain network, IReadOnlyList<Example> examples, RandomLosses losses, EffortError error, Random random)
    {
        var optimiser = new Adam(network.Parameters);
        var batch = new Matrix(examples[0].Inputs.Length, BatchSize);
        var drawn = new Example[BatchSize];
        for (int step = 0; step < Steps; step++)
        {
            for (int column = 0; column < BatchSize; column++)
            {
                drawn[column] = examples[random.Next(examples.Count)];
                NetworkFit.SetColumn(batch, column, losses.Apply(drawn[column].Inputs));
            }

            network.Backward(error.Gradient(network.Forward(batch), drawn), toInput: false);
            optimiser.Step(FirstRate * (Steps - step) / Steps, (Penalty * error.Unexplained) + (PriorExamples / examples.Count));
        }
    }
}
