using EmgForce.Control.Safety;
using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;

namespace EmgForce.Control;

/// <summary>The seam between the two runtimes: whatever keeps the front end running and turns its frames into per-hop sums.</summary>
internal interface IHopSource
{
    /// <summary>Why the hops have broken off, or none. It stands until they flow again.</summary>
    Fault Trouble { get; }

    /// <summary>Starts over with a new plan. This is the only member that may allocate.</summary>
    void Start(SignalPlan plan, InputMode input);

    /// <summary>Serves the front end, and returns whether there is work for <see cref="Step"/>. Call it on every turn.</summary>
    bool Poll(long nowUs);

    /// <summary>Does one bounded piece. Returns a hop's sums when they are whole; they stay valid until the next call.</summary>
    HopSums? Step(IDeviceService? listener);
}
