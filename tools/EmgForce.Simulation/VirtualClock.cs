using EmgForce.Devices.Buses;

namespace EmgForce.Simulation;

/// <summary>Work that happens at its own times, even in the middle of a call or a stall of the interpreter.</summary>
internal interface IOtherCore
{
    long NextAtUs { get; }

    /// <summary>Does what is due, and so moves <see cref="NextAtUs"/> on.</summary>
    void Run();
}

/// <summary>Time that passes only when told to, from 0.</summary>
internal sealed class VirtualClock : IClock
{
    private long _nowUs;

    internal IOtherCore? OtherCore { get; set; }

    public long NowUs() => _nowUs;

    public void Advance(long us)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(us);
        AdvanceTo(checked(_nowUs + us));
    }

    /// <summary>Waits for a deadline; one that has passed changes nothing.</summary>
    public void AdvanceTo(long timeUs)
    {
        while (OtherCore is { NextAtUs: var nextUs and < long.MaxValue } core && nextUs <= timeUs)
        {
            _nowUs = Math.Max(_nowUs, nextUs);
            core.Run();
        }

        _nowUs = Math.Max(_nowUs, timeUs);
    }
}
