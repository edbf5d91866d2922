using EmgForce.Control;
using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Simulation.Metering;

/// <summary>Adds up steps, those that work apart from those that only poll.</summary>
internal sealed class StepTally(bool accelerated)
{
    private static readonly bool[] IsNative = MethodsOf(
        "FrameReader::", "FrameRing::", "FramePeriod::", "PolledHopSource::",
        $"{nameof(Ads1299Driver)}::", $"{nameof(ChannelFilter)}::", $"{nameof(ManagedKernel)}::");

    private static readonly bool[] IsLoop = MethodsOf($"{nameof(Device)}::{nameof(Device.Step)}(", $"{nameof(LoadMeter)}::");

    private readonly long[] _byMethod = new long[Executed.Methods.Length];
    private long[] _worstByMethod = [];
    private long _instructions, _idleInstructions, _steps, _busCalls, _workUs, _worstUs, _worstStep, _allocations;

    public void Add(StepCost step)
    {
        _allocations += step.Allocations;
        if (accelerated)
        {
            step = WithoutNativeWork(step);
        }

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

    private static bool[] MethodsOf(params string[] prefixes) =>
        [.. Executed.Methods.Select(method => prefixes.Any(prefix => method.Contains("." + prefix, StringComparison.Ordinal)))];

    private static MethodCost[] Ranked(long[] counts, double seconds) => [.. Executed.Methods
        .Zip(counts, (method, count) => new MethodCost(method, count / seconds))
        .Where(cost => cost.Instructions > 0).OrderByDescending(cost => cost.Instructions)];

    // A step that did nothing else would not happen at all.
    private static StepCost WithoutNativeWork(StepCost step)
    {
        long[] byMethod = Executed.ByMethod;
        long native = 0, other = 0;
        for (int method = 0; method < byMethod.Length; method++)
        {
            if (IsNative[method])
            {
                native += byMethod[method];
                byMethod[method] = 0;
            }
            else if (!IsLoop[method])
            {
                other += byMethod[method];
            }
        }

        return step with { Worked = step.Worked && other > 0, Instructions = step.Instructions - native };
    }
}
