using EmgForce.Control.Safety;
using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;

namespace EmgForce.Control.Sampling;

/// <summary>The seam between the two runtimes: whatever keeps the front end running and turns its frames into per-hop sums.</summary>
internal abstract class HopSource
{
    /// <summary>Why the hops have broken off, or none. It stands until they flow again.</summary>
    public Fault Trouble;

    /// <summary>A busy loop need not poll before this time.</summary>
    public long PollAtUs;

    /// <summary>While above 0, there is work for <see cref="Step"/>.</summary>
    public int WaitingHops;

    /// <summary>From this time on, the last sums are too old to move the limb.</summary>
    public long StaleAtUs = long.MaxValue;

    /// <summary>The channels whose electrodes are off as of the newest frame, which may be well ahead of the sums.</summary>
    public abstract int LeadOffMask { get; }

    /// <summary>When an idle loop must next poll, if no frame comes first.</summary>
    public abstract long WakeAtUs { get; }

    /// <summary>Starts over with a new plan. This is the only member that may allocate.</summary>
    public abstract void Start(SignalPlan plan, InputMode input);

    /// <summary>Serves the front end, and returns whether that took any work. An idle loop calls it on every turn.</summary>
    public abstract bool Poll(long nowUs, bool idle);

    /// <summary>Does one bounded piece. Returns a hop's sums when they are whole; they stay valid until the next call.</summary>
    public abstract HopSums? Step(IDeviceService? listener);
}
