namespace EmgForce.Control.Scheduling;

/// <summary>Times the loop from the clock readings that it takes anyway. A usual step costs one comparison and one sum.</summary>
internal sealed class LoadMeter
{
    private const int WindowUs = 1_000_000;
    private const long Untimed = -1;

    private long _idleSinceUs = Untimed;
    private long _idleUs;
    private long _windowStartUs = Untimed;
    private int _percent = -1;

    /// <summary>A step that ends later than this needs a review. The loop renews it as each step begins, to spare a call.</summary>
    internal long RecordAtUs = Untimed;
    internal long WorstUs;

    /// <summary>The longest step that did work, since the signal path last started.</summary>
    public int WorstSliceUs => WorstUs < int.MaxValue ? (int)WorstUs : int.MaxValue;

    /// <summary>The share of the last whole second that went to steps which did work.</summary>
    public int Percent(long nowUs) =>
        _percent < 0 || nowUs - _windowStartUs > 2 * WindowUs ? PercentOfWindow(nowUs) : _percent;

    /// <summary>Call when a step finds nothing to do. Returns false.</summary>
    internal bool Rest(long stepUs)
    {
        _idleSinceUs = stepUs;
        RecordAtUs = Untimed;
        return false;
    }

    /// <summary>Forgets the worst slice, and leaves the present step untimed.</summary>
    internal void Restart()
    {
        WorstUs = 0;
        RecordAtUs = Untimed;
    }

    internal void Review(long nowUs)
    {
        if (_idleSinceUs != Untimed)
        {
            _idleUs += nowUs - _idleSinceUs;
            _idleSinceUs = Untimed;
            if (nowUs - _windowStartUs >= WindowUs)
            {
                _percent = PercentOfWindow(nowUs);
                _windowStartUs = nowUs;
                _idleUs = 0;
            }
        }
        else if (RecordAtUs != Untimed)
        {
            WorstUs += nowUs - RecordAtUs;
        }
        else if (_windowStartUs == Untimed)
        {
            _windowStartUs = nowUs;
        }
    }

    private int PercentOfWindow(long nowUs) => nowUs > _windowStartUs ? 100 - (int)(100 * _idleUs / (nowUs - _windowStartUs)) : 0;
}
