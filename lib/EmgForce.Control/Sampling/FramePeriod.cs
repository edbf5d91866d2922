namespace EmgForce.Control.Sampling;

/// <summary>Measures the chip's frame period, which its oscillator sets only to 2.5 %, between edges of DRDY that were seen.</summary>
internal sealed class FramePeriod(int nominalUs)
{
    /// <summary>An edge counts as seen if two polls this close together enclose it.</summary>
    public const int EdgeUs = 800;

    private const int LongestSpanUs = 4_000_000;
    private const int RenewalUs = 500_000;
    private const int UnmeasuredHoldoverUs = EdgeUs * 100 / 6;

    private long _fromUs;
    private int _fromFrame;
    private long _lastUs;
    private int _lastFrame;
    private int _leastSpanUs;

    /// <summary>The true period or a little more.</summary>
    public int LongestUs = nominalUs * 103 / 100;

    /// <summary>How long frames can be timed by it before its error matters. Unmeasured, that error is up to 6 %.</summary>
    public long HoldoverUs = UnmeasuredHoldoverUs;

    /// <summary>Whether it is close enough to read frames by.</summary>
    public bool IsMeasured;

    /// <summary>Less than any chip's period.</summary>
    public int ShortestUs => nominalUs * 97 / 100;

    /// <summary>For when the frame count has broken off.</summary>
    public void Interrupt() => _fromUs = 0;

    /// <summary>Returns how many frames have passed since the last call that the count does not include. The caller adds them.</summary>
    public int NoteEdge(long nowUs, int frame)
    {
        long spanUs = nowUs - _fromUs;
        int uncounted = _fromUs == 0 ? 0 : (int)((nowUs - _lastUs + (LongestUs / 2)) / LongestUs) - (frame - _lastFrame);
        uncounted = uncounted > 0 && 2 * EdgeUs < nominalUs ? uncounted : 0;
        frame += uncounted;
        _lastUs = nowUs;
        _lastFrame = frame;
        if (_fromUs == 0 || spanUs > LongestSpanUs)
        {
            _leastSpanUs = IsMeasured ? RenewalUs : 8 * nominalUs;
            _fromUs = nowUs;
            _fromFrame = frame;
        }
        else if (spanUs >= _leastSpanUs && frame != _fromFrame)
        {
            int periodUs = (int)((spanUs + EdgeUs) / (frame - _fromFrame)) + 1;
            IsMeasured = 100 * periodUs > 97 * nominalUs;
            bool narrowed = IsMeasured && periodUs < nominalUs * 103 / 100;
            LongestUs = narrowed ? periodUs : nominalUs * 103 / 100;
            HoldoverUs = UnmeasuredHoldoverUs + (narrowed ? spanUs / 8 : 0);
        }

        return uncounted;
    }
}
