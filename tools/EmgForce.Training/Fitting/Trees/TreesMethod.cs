namespace EmgForce.Training.Fitting.Trees;

/// <summary>Bagged regression trees, as many as the instructions for one decision allow.</summary>
internal sealed record TreesMethod : IBoardMethod
{
    /// <summary>120,000 IL instructions a second, at 40 decisions.</summary>
    public const int MostInstructions = 3000;

    private const int RoughFitExamples = 2000;

    /// <summary>At most 480 splits in all, which with 6 DoF take 9 of the 12 kB that a stock board has room for.</summary>
    private static readonly (int Features, int Trees, int Depth, int Splits)[] LeanSizes =
        [(3, 8, 8, 60), (2, 8, 8, 60), (2, 5, 8, 80), (2, 3, 8, 80), (1, 4, 8, 80), (1, 3, 7, 60), (1, 2, 7, 60), (1, 1, 6, 40)];

    private static readonly int[] FullSizes = [MostInstructions, 2400, 1800, 1200, 800, 500];

    public int Instructions { get; init; } = MostInstructions;

    public int FeatureCount { get; init; } = 7;

    public TreeOptions Options { get; init; } = new() { MaxDepth = 10, MaxSplits = 200, InputShare = 0.33 };

    public string Name => "trees";

    public bool LearnsLosses => true;

    public bool UsesImu => true;

    /// <summary>The real trees' paths may be longer.</summary>
    public double RoughFitError => 0.015;

    public Feature[] Features(HopTiming timing) => [.. FeatureSets.MultiScale(timing).Take(FeatureCount)];

    public IEnumerable<IBoardMethod> Sizes(HopTiming timing) => !timing.Lean
        ? FullSizes.Select(instructions => this with { Instructions = Math.Min(instructions, Instructions) }).Distinct()
        : LeanSizes.Select(size => this with
        {
            FeatureCount = size.Features,
            Options = Options with
            {
                Trees = size.Trees,
                MaxDepth = size.Depth,
                MaxSplits = size.Splits,

                // A few trees cannot average away what chance adds.
                InputShare = Math.Max(Options.InputShare, Math.Min(1, 3.0 / size.Trees)),
            },
        });

    /// <summary>Trees are walked in C#, even beside the accelerator.</summary>
    public bool IsLightWhenAccelerated(int channels, int dofs) => channels <= 8 && dofs <= 3;

    /// <summary>Leaves of one let a few examples grow trees as large as many would.</summary>
    public IFit RoughFit(IReadOnlyList<Example> examples, InputPlan plan) => (this with { Options = Options with { LeafSize = 1 } })
        .Fit([.. examples.Where((_, index) => index % (1 + (examples.Count / RoughFitExamples)) == 0)], plan);

    public IFit Fit(IReadOnlyList<Example> examples, InputPlan plan)
    {
        int trees = Options.Trees;
        while (Forest.WorstCost(trees, Options.MaxDepth, examples[0].Efforts.Length) > Instructions)
        {
            trees--;
        }

        // An example that loses a channel also stays as it was, so that the healthy case loses no data.
        var losses = new RandomLosses(plan, new Random(Options.Seed));
        List<float[]> rows = [], targets = [];
        foreach (Example example in examples)
        {
            foreach (short[] inputs in new[] { example.Inputs, losses.Apply(example.Inputs) }.Distinct())
            {
                rows.Add(ForestFit.Row(inputs));
                targets.Add(example.Efforts);
            }
        }

        return new ForestFit(BaggedTrees.Grow(rows, targets, Options with { Trees = trees }));
    }
}
