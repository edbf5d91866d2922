namespace EmgForce.Training.Fitting;

/// <summary>A small streaming TCN, trained by Adam on short windows for a number of steps that does not grow with the data.</summary>
internal sealed record TcnMethod : IBoardMethod
{
    private const int UnitsToGateEachDof = 12;

    private static readonly (int Features, int Units, int Blocks)[] LeanSizes =
        [(2, 12, 2), (2, 8, 2), (1, 8, 2), (1, 8, 1), (1, 4, 2), (1, 4, 1)];

    private static readonly (int Features, int Units, int Blocks)[] FullSizes =
        [(7, 16, 3), (5, 16, 3), (4, 16, 3), (4, 12, 3), (3, 12, 2), (2, 12, 2), (1, 8, 1)];

    public int FeatureCount { get; init; } = 7;

    public int Units { get; init; } = 16;

    /// <summary>Their dilations double from 1. Those that would outlast the settling time are left out.</summary>
    public int Blocks { get; init; } = 3;

    public int Steps { get; init; } = 3000;

    /// <summary>The weight penalty, times the share of variance still unexplained.</summary>
    public float Penalty { get; init; } = 0.1f;

    public string Name => "tcn";

    public bool LearnsLosses => true;

    public bool UsesImu => true;

    public Gating Gating => Units >= UnitsToGateEachDof ? Gating.RestAndDofs : Gating.Rest;

    public Feature[] Features(HopTiming timing) => [.. FeatureSets.MultiScale(timing).Take(FeatureCount)];

    public IEnumerable<IBoardMethod> Sizes(HopTiming timing) => (timing.Lean ? LeanSizes : FullSizes)
        .Select(size => this with { FeatureCount = Math.Min(size.Features, FeatureCount), Units = size.Units, Blocks = size.Blocks })
        .Distinct();

    public IFit RoughFit(IReadOnlyList<Example> examples, InputPlan plan) => (this with { Steps = Steps / 10 }).Fit(examples, plan);

    public IFit Fit(IReadOnlyList<Example> examples, InputPlan plan)
    {
        int outputs = examples[0].Efforts.Length;
        var random = new Random(1);
        var fit = new TcnFit(examples[0].Inputs.Length, Units, Dilations(plan), outputs, random);

        // On a short recording, more steps would only learn its noise.
        int steps = Math.Min(Steps, Math.Max(Steps / 5, examples.Count / 2));
        new WindowDescent(steps, FirstRate: 0.01f, Penalty, PriorExamples: 5)
            .Train(fit.Network, fit.Memory, Gating.DofsAmong(outputs), examples, plan, random);
        return fit;
    }

    private int[] Dilations(InputPlan plan) =>
        [.. Enumerable.Range(0, Blocks).Select(block => 1 << block).Where(dilation => (2 * dilation) - 1 <= Tcn.LongestMemory(plan))];
}
