namespace EmgForce.Dsp;

/// <summary>The seam between the two runtimes: whatever turns the front end's frames into per-hop sums.</summary>
public interface IHopSource
{
    /// <summary>Starts over with a new plan. This is the only member that may allocate.</summary>
    void Start(SignalPlan plan);

    /// <summary>Serves the front end, and returns whether that took the loop's slice of work. Call it every turn.</summary>
    bool Step();

    /// <summary>The oldest finished hop, if any. It stays valid until <see cref="Release"/>.</summary>
    HopSums? Peek();

    void Release();
}
