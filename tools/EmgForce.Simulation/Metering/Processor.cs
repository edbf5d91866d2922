using EmgForce.Control;

namespace EmgForce.Simulation.Metering;

/// <summary>What one pass of the loop did. Instructions include the allowance for the adapters and the entry point.</summary>
internal readonly record struct StepCost(bool Worked, long Us, long Instructions, long BusCalls, long Allocations);

/// <summary>Moves the clock on by what the firmware executes. It counts only inside a <see cref="MeteredContext"/>.</summary>
internal sealed class Processor(VirtualClock clock, ProcessorCosts costs)
{
    /// <summary>The entry point's loop: load, call, pop, branch.</summary>
    private const int LoopInstructions = 4;

    private readonly long[] _uncounted = new long[Executed.ByMethod.Length];
    private long _chargedInstructions = Executed.Instructions;
    private long _chargedNativeCalls = Executed.NativeCalls;
    private long _instructions;
    private long _busCalls;
    private long _garbageBytes;
    private double _owedUs;

    public ProcessorCosts Costs => costs;

    public long Collections { get; private set; }

    public double WorstPauseUs { get; set; }

    /// <summary>Called after each step, while <see cref="Executed.ByMethod"/> holds that step alone.</summary>
    public Action<StepCost>? Stepped { get; set; }

    public bool Step(Device device)
    {
        // The simulated parts and the host use lib/ too.
        SkipExecuted();
        Array.Clear(Executed.ByMethod);
        (long startUs, long allocations) = (clock.NowUs(), Executed.Allocations);
        _instructions = _busCalls = 0;
        bool worked = device.Scheduler.Step();
        ChargeExecuted(LoopInstructions);
        Stepped?.Invoke(
            new StepCost(worked, clock.NowUs() - startUs, _instructions, _busCalls, Executed.Allocations - allocations));
        return worked;
    }

    /// <summary>Nobody knows when in a call the pin is touched, so it is taken to be halfway. Dispose ends the call.</summary>
    public Call BusCall(CallCost kind, double wireUs = 0)
    {
        _busCalls++;
        double halfUs = kind.NativeWork * costs.BusCallUs / 2;
        return Begin(kind, halfUs, halfUs + wireUs);
    }

    public Call NativeCall(double workUs = 0, CallCost? kind = null) => Begin(kind ?? CallCost.Plain, costs.NativeCallUs, workUs);

    public void SkipExecuted() => (_chargedInstructions, _chargedNativeCalls) = (Executed.Instructions, Executed.NativeCalls);

    public void Collect()
    {
        double pauseUs = costs.PauseUs(_garbageBytes);
        WorstPauseUs = Math.Max(WorstPauseUs, pauseUs);
        _garbageBytes = 0;
        Collections++;
        Spend(pauseUs);
    }

    private Call Begin(CallCost kind, double beforeUs, double afterUs)
    {
        _garbageBytes += kind.GarbageBytes;
        if (_garbageBytes >= costs.MostGarbageBytes)
        {
            Collect();
        }

        ChargeExecuted(kind.Instructions);
        Spend(beforeUs);
        var call = new Call(this, afterUs, Executed.ByMethod, Executed.Allocations);
        Executed.ByMethod = _uncounted;
        return call;
    }

    private void ChargeExecuted(int allowance)
    {
        long instructions = Executed.Instructions - _chargedInstructions + allowance;
        _instructions += instructions;
        Spend(instructions * 1e6 / costs.InstructionsPerSecond);
        Spend((Executed.NativeCalls - _chargedNativeCalls) * costs.NativeCallUs);
        SkipExecuted();
    }

    private void Spend(double us)
    {
        long wholeUs = costs.IsTimeless ? 0 : (long)(_owedUs += us);
        _owedUs -= wholeUs;
        clock.Advance(wholeUs);
    }

    /// <summary>What <c>lib/</c> executes during a call stands in for native code, and is not counted.</summary>
    public readonly struct Call(Processor processor, double afterUs, long[] byMethod, long allocations) : IDisposable
    {
        public void Dispose()
        {
            (Executed.ByMethod, Executed.Allocations) = (byMethod, allocations);
            processor.SkipExecuted();
            processor.Spend(afterUs);
        }
    }
}
