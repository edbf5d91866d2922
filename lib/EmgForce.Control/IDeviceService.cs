namespace EmgForce.Control;

/// <summary>Work that shares the loop with control and always yields to it: the link.</summary>
internal interface IDeviceService
{
    /// <summary>
    /// Offers a hop's frames as the bus delivered them, valid only during the call. A frame that was lost or misframed
    /// repeats its predecessor, with 0 for its first status byte. After a longer gap the index jumps.
    /// </summary>
    void OnFrames(byte[] frames, int offset, int frameCount, int firstSample);

    /// <summary>
    /// Does one bounded piece, with at most one bus call, and returns false if there was nothing to do. It is called
    /// whenever control is idle and at least every 25 ms, so it must pace its own polling.
    /// </summary>
    bool Step(long nowUs);
}
