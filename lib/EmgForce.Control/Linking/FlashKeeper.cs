using EmgForce.Control.Storage;

namespace EmgForce.Control.Linking;

/// <summary>Knows when flash may stall the loop, and saves the fault history then.</summary>
internal sealed class FlashKeeper(FaultHistory history)
{
    // Long enough for a hold to have reached every actuator.
    private const int SettleUs = 300_000;

    // A loose electrode can raise a fault every second for hours, which must not wear the flash out.
    private const int SaveGapUs = 30_000_000;
    private const int AftermathUs = 2_000_000;

    public readonly FaultHistory History = history;

    private long _stillAtUs;
    private long _savedAtUs = -SaveGapUs;
    private long _excusedUntilUs;

    public bool IsLimbStill(long nowUs) => nowUs >= _stillAtUs;

    public void OnJog(long nowUs) => _stillAtUs = nowUs + LimbGate.JogUs + SettleUs;

    /// <summary>Frames that the board's own use of its flash has cost are no fault, and stay out of the history.</summary>
    public void OnFlashUsed(long nowUs) => _excusedUntilUs = nowUs + AftermathUs;

    /// <summary>Call several times a second. True if it did work.</summary>
    public bool Step(bool armed, long nowUs)
    {
        if (armed)
        {
            _stillAtUs = nowUs + SettleUs;
            _excusedUntilUs = 0;
        }

        if (History.TakeNext(afterStall: nowUs < _excusedUntilUs))
        {
            return true;
        }

        if (!History.Unsaved || nowUs < _stillAtUs || nowUs - _savedAtUs < SaveGapUs)
        {
            return false;
        }

        _savedAtUs = nowUs;
        OnFlashUsed(nowUs);
        History.Save();
        return true;
    }
}
