namespace EmgForce.Control;

/// <summary>
/// The native side of the accelerated profile, in arrays that an interop call can pass. Hardware that has one also
/// implements this. It does arithmetic and moves bytes, with the bits of the managed code, and decides nothing.
/// </summary>
public interface IAccelerator
{
    /// <summary>Takes over DRDY and the front end's bus, once the driver has the chips converting.</summary>
    /// <param name="plan">
    /// Hop samples; channels; sum mask; frame bytes; the offsets of the first and second status words (the second -1 if
    /// absent); the first chip's channels; the first sample's index; sections. Then kind, A1 and A2 per section, and
    /// sample offset and threshold per channel.
    /// </param>
    void Start(int[] plan);

    /// <summary>Gives the bus back to the driver.</summary>
    void Stop();

    /// <summary>Takes the oldest finished hop from the ring. False if there is none, when only the counts are new.</summary>
    /// <param name="values">As <c>HopSums.Values</c>.</param>
    /// <param name="facts">Indexed by <see cref="HopFact"/>.</param>
    bool TakeHop(long[] values, int[] facts);

    /// <summary>Updates every feature of every channel, as <c>FeatureTrack.Update</c> does one by one.</summary>
    /// <param name="plan">Channels; input limit; then sum, time scale, hops, transform, A1, A2 and state offset per feature.</param>
    /// <param name="values">The hop's sums.</param>
    /// <param name="state">From each feature's offset: its oldest row's position, its levels, and its history.</param>
    /// <param name="centres">Per input.</param>
    /// <param name="gains">Per input.</param>
    /// <param name="inputs">Written from 0 on.</param>
    void UpdateFeatures(int[] plan, long[] values, long[] state, int[] centres, int[] gains, int[] inputs);

    /// <summary>A whole layer: outputs = activation((biases + weights · inputs) >> shift).</summary>
    /// <param name="weights">Row by row.</param>
    /// <param name="biases">One per row.</param>
    /// <param name="inputs">One per column.</param>
    /// <param name="outputs">One per row.</param>
    /// <param name="shift">0 to 30.</param>
    /// <param name="tanh">Applies <c>Activation.Tanh</c>; otherwise the result is clamped.</param>
    /// <param name="low">The clamp's lower bound.</param>
    /// <param name="high">Its upper bound.</param>
    void Layer(short[] weights, int[] biases, int[] inputs, int[] outputs, int shift, bool tanh, int low, int high);

    /// <summary>Shows the watchdog that C# is alive. After 150 ms without, it drops the actuator-enable line.</summary>
    void Feed();
}

public enum HopFact
{
    LastSample,
    LeadOffMask,

    /// <summary>1 if the filters started afresh with this hop.</summary>
    AfterGap,

    /// <summary>Frames of this hop that were missed or misframed, and repeat their predecessor.</summary>
    Bridged,

    // These are as of the call, whether or not there was a hop. The counts run from the start, and wrap.
    HopsWaiting,
    NewestLeadOffMask,
    Frames,
    MissedFrames,
    MisframedFrames,
    OverrunHops,
    Count,
}
