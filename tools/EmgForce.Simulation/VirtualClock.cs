using EmgForce.Devices.Buses;

namespace EmgForce.Simulation;

/// <summary>Time that passes only when told to, from 0.</summary>
public sealed class VirtualClock : IClock
{
    private long _nowUs;

    public long NowUs() => _nowUs;

    public void Advance(long us)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(us);
        _nowUs = checked(_nowUs + us);
    }

    /// <summary>Waits for a deadline; one that has passed changes nothing.</summary>
    public void AdvanceTo(long timeUs) => _nowUs = Math.Max(_nowUs, timeUs);
}
