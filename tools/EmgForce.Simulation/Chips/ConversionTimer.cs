namespace EmgForce.Simulation.Chips;

/// <summary>When a chip's frames appear. Each time is reckoned from START, so rounding does not build up.</summary>
internal sealed class ConversionTimer(ChipOptions options)
{
    private const int SettlingPeriods = 4;
    private const int SettlingCycles = 9;

    private long _startUs;
    private long _firstIndex;
    private double _periodUs;

    public long NextAtUs { get; private set; } = long.MaxValue;

    /// <summary>The number of conversions since START.</summary>
    public long NextIndex { get; private set; }

    public bool IsRunning => NextAtUs != long.MaxValue;

    /// <summary>Restarts the digital filter, which gives nothing until it has settled.</summary>
    public void Start(long nowUs, int rateHz, long index)
    {
        _startUs = nowUs;
        _firstIndex = NextIndex = index;
        _periodUs = 1e6 / (rateHz * (1 + options.ClockError));
        Schedule();
    }

    public void Stop() => NextAtUs = long.MaxValue;

    public void Tick()
    {
        NextIndex++;
        Schedule();
    }

    private void Schedule() => NextAtUs = _startUs + (long)Math.Ceiling(
        (NextIndex - _firstIndex + SettlingPeriods) * _periodUs + SettlingCycles * options.CycleUs);
}
