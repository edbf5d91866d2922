using System.Runtime.CompilerServices;
using EmgForce.Dsp;
using EmgForce.Training.Networks;

namespace EmgForce.Training.Fitting;

/// <summary>One layer of tanh units, trained by Adam for a number of steps that does not grow with the data.</summary>
internal sealed record MlpMethod : IBoardMethod
{
    private const int BatchSize = 64;
    private const float FirstRate = 0.01f;

    /// <summary>A further penalty, for short recordings, whose training error understates their noise.</summary>
    private const float PriorExamples = 5;

    private static readonly (int Features, int Units)[] LeanSizes = [(3, 16), (2, 16), (2, 12), (2, 8), (1, 8), (2, 4), (1, 4)];

    public int FeatureCount { get; init; } = 7;

    public int Units { get; init; } = 24;

    public int Steps { get; init; } = 6000;

    /// <summary>The weight penalty. It is multiplied by the share of variance still unexplained, so that noisy targets get more.</summary>
    public float Penalty { get; init; } = 0.06f;

    public string Name => "mlp";

    public bool LearnsLosses => true;

    public bool UsesImu => true;

    public Feature[] Features(Pace pace) => [.. FeatureSets.MultiScale(pace).Take(FeatureCount)];

    public IEnumerable<IBoardMethod> Sizes(Pace pace) =>
        (pace.Lean ? LeanSizes : [(FeatureCount, Units)]).Select(size => this with { FeatureCount = size.Features, Units = size.Units });

    public IFit Sketch(IReadOnlyList<Example> examples, InputPlan plan) => (this with { Steps = Steps / 10 }).Fit(examples, plan);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public IFit Fit(IReadOnlyList<Example> examples, InputPlan plan)
    {
        int inputs = examples[0].Inputs.Length, dofs = examples[0].Efforts.Length;
        var random = new Random(1);
        var network = new Chain(new Dense(inputs, Units, random), new Tanh(), new Dense(Units, dofs, random));
        var optimiser = new Adam(network.Parameters);
        float unexplained = 1;
        Matrix batch = new(inputs, BatchSize), errors = new(dofs, BatchSize);
        var losses = new RandomLosses(plan, random);
        var drawn = new Example[BatchSize];

        // Each DoF counts by its own variance, as it does in R².
        float[] weights = [.. Enumerable.Range(0, dofs).Select(dof => 1 / (BatchSize * Variance(examples, dof)))];
        for (int step = 0; step < Steps; step++)
        {
            for (int column = 0; column < BatchSize; column++)
            {
                drawn[column] = examples[random.Next(examples.Count)];
                NetworkFit.SetColumn(batch, column, losses.Apply(drawn[column].Inputs));
            }

            float loss = 0;
            Matrix estimates = network.Forward(batch);
            for (int dof = 0; dof < dofs; dof++)
            {
                for (int column = 0; column < BatchSize; column++)
                {
                    float error = estimates[dof, column] - drawn[column].Efforts[dof];
                    errors[dof, column] = weights[dof] * error;
                    loss += weights[dof] * error * error;
                }
            }

            network.Backward(errors, toInput: false);
            unexplained += 0.02f * ((loss / dofs) - unexplained);
            optimiser.Step(FirstRate * (Steps - step) / Steps, (Penalty * unexplained) + (PriorExamples / examples.Count));
        }

        return new NetworkFit(network);
    }

    private static float Variance(IReadOnlyList<Example> examples, int dof)
    {
        double mean = examples.Average(example => example.Efforts[dof]);
        return (float)Math.Max(0.01, examples.Average(example => Math.Pow(example.Efforts[dof] - mean, 2)));
    }
}
