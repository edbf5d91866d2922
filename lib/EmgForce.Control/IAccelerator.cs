namespace EmgForce.Control;

/// <summary>
/// The native side of the accelerated profile, in arrays that an interop call can pass. Hardware that has one also
/// implements this. It does arithmetic and moves bytes, with the bits of the managed code, and decides nothing.
/// </summary>
internal interface IAccelerator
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
    /// <param name="frames">
    /// Receives the hop's frames as the bus delivered them. A bridged one has 0 for its first status byte.
    /// </param>
    bool TakeHop(long[] values, int[] facts, byte[] frames);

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

    /// <summary>
    /// Appends a sealed message to the link's transmit queue, whole or not at all, and never blocks. The native side owns
    /// that queue, of 32,768 bytes, and drains it into the UART; C# only reads from the port. It works without <see cref="Start"/>.
    /// </summary>
    /// <param name="message">Sent from 0 on.</param>
    /// <param name="length">Its bytes.</param>
    /// <param name="limit">False is returned if more bytes than this would then be waiting.</param>
    bool Send(byte[] message, int length, int limit);

    /// <summary>
    /// Splits frames into samples messages of as many as fit a payload of 1,024 bytes, as <c>SampleWriter</c> does, and seals
    /// and sends each. Returns how many of them <see cref="Send"/> would have refused; those use up their numbers too.
    /// </summary>
    /// <param name="head">
    /// The 40 bytes of a samples message before its frames, with sync, version, type, the first frame's index (at 9), the layout
    /// (frame bytes at 17), axes (at 21) and IMU values in place. Each message gets its own sequence number, length, check byte,
    /// index, count (at 13) and CRC, and all but the first get 0 axes. The array is left unchanged.
    /// </param>
    /// <param name="frames">From 0 on.</param>
    /// <param name="frameCount">At least 1.</param>
    /// <param name="sequence">The first message's number, of which the low 16 bits count.</param>
    /// <param name="limit">As for <see cref="Send"/>.</param>
    int SendSamples(byte[] head, byte[] frames, int frameCount, int sequence, int limit);

    /// <summary>Shows the watchdog that C# is alive. After 150 ms without, it drops the actuator-enable line.</summary>
    void Feed();
}

internal enum HopFact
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
