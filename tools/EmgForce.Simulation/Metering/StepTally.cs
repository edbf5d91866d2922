namespace EmgForce.Simulation.Metering;

/// <summary>Adds up steps, those that work apart from those that only poll.</summary>
internal sealed class StepTally
{
    private readonly long[] _byMethod = new long[Executed.Methods.Length];
    private long[] _worstByMethod = [];
    private long _instructions, _idleInstructions, _steps, _busCalls, _workUs, _worstUs, _worstStep, _allocations;

    public void Add(StepCost step)
    {
        _allocations += step.Allocations;
        if (!step.Worked)
        {
            _idleInstructions += step.Instructions;
            return;
        }

        _steps++;
        _instructions += step.Instructions;
        _busCalls += step.BusCalls;
        _workUs += step.Us;
        _worstStep = Math.Max(_worstStep, step.Instructions);
        long[] byMethod = Executed.ByMethod;
        if (step.Us > _worstUs)
        {
            (_worstUs, _worstByMethod) = (step.Us, [.. byMethod]);
        }

        for (int method = 0; method < byMethod.Length; method++)
        {
            _byMethod[method] += byMethod[method];
        }
    }

    public TimedRun Over(double seconds) => new()
    {
        Instructions = _instructions / seconds,
        IdleInstructions = _idleInstructions / seconds,
        Steps = _steps / seconds,
        BusCalls = _busCalls / seconds,
        Load = _workUs / 1e6 / seconds,
        WorstSliceUs = _worstUs,
        WorstStep = _worstStep,
        Allocations = _allocations,
        Profile = Ranked(_byMethod, seconds),
        WorstSliceProfile = Ranked(_worstByMethod, 1),
    };

    private static MethodCost[] Ranked(long[] counts, double seconds) => [.. Executed.Methods
        .Zip(counts, (method, count) => new MethodCost(method, count / seconds))
        .Where(cost => cost.Instructions > 0).OrderByDescending(cost => cost.Instructions)];
}
