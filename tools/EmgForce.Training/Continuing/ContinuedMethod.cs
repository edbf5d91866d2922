namespace EmgForce.Training.Continuing;

/// <summary>Goes on training every layer of a model, gently, on new examples and on a rehearsal of the motions that they lack.</summary>
internal sealed class ContinuedMethod(Model start, string kind) : IBoardMethod
{
    private const int ExamplesPerStep = 25, FewestSteps = 200, MostSteps = 2000;

    private readonly int _dofs = start.Shaping.Length;

    public string Name => kind;

    public bool LearnsLosses => Gating != Gating.None;

    public bool UsesImu => start.Inputs.ImuInputs > 0;

    public Gating Gating => (start.Regressor.OutputCount - _dofs) switch { 0 => Gating.None, 1 => Gating.Rest, _ => Gating.RestAndDofs };

    public static bool Takes(Regressor regressor) => regressor is Network || (regressor is Tcn tcn && TcnFit.From(tcn) is not null);

    public Feature[] Features(HopTiming timing) => start.Inputs.Features;

    public IEnumerable<IBoardMethod> Sizes(HopTiming timing) => [this];

    public IFit RoughFit(IReadOnlyList<Example> examples, InputPlan plan) => Fit(examples, plan);

    public IFit Fit(IReadOnlyList<Example> examples, InputPlan plan)
    {
        var random = new Random(1);
        Example[] all = [.. examples, .. RehearsedMotions.Of(start, examples, random)];
        int steps = Math.Clamp(all.Length / ExamplesPerStep, FewestSteps, MostSteps);
        var descent = new WindowDescent(steps, FirstRate: 0.002f, Penalty: 0.1f, PriorExamples: 0);
        if (start.Regressor is Tcn tcn)
        {
            TcnFit convolution = TcnFit.From(tcn)!;
            descent.Train(convolution.Network, convolution.Memory, _dofs, all, plan, random);
            return convolution;
        }

        var dense = NetworkFit.From((Network)start.Regressor);
        descent.Train(dense.Network, memory: 0, _dofs, all, plan, random);
        return dense;
    }
}
