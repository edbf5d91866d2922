namespace EmgForce.Control.Panel;

internal enum Gesture
{
    None,

    // Clicks are told once the button has stayed up for a moment, and are numbered by their count.
    Click,
    DoubleClick,
    TripleClick,

    /// <summary>Reported while the button is down, until that becomes a hold.</summary>
    Press,

    /// <summary>Reported for as long as the button stays down.</summary>
    Hold,

    /// <summary>Takes the place of one <see cref="Hold"/>, after 5 s.</summary>
    LongHold,
}

/// <summary>Reads gestures from a button that is sampled every 50 ms, which also outlasts its bounce.</summary>
internal sealed class Button
{
    private const int HoldSamples = 16;
    private const int LongHoldSamples = 100;
    private const int PauseSamples = 10;

    private bool _down;
    private bool _seenUp;
    private bool _settled;
    private int _samples;
    private int _clicks;

    public Gesture Sample(bool down)
    {
        // The usual case, kept short.
        if (_settled && !down)
        {
            return Gesture.None;
        }

        // A button that is down at power-up may be a short circuit, and must not move the hand.
        if (!(_seenUp |= !down))
        {
            return Gesture.None;
        }

        if (down != _down)
        {
            _clicks = down ? _clicks : _samples < HoldSamples ? (_clicks < 9 ? _clicks + 1 : 9) : 0;
            _down = down;
            _samples = 0;
            _settled = false;
        }

        if (_samples <= LongHoldSamples)
        {
            _samples++;
        }

        if (down)
        {
            return _samples < HoldSamples ? Gesture.Press : _samples == LongHoldSamples ? Gesture.LongHold : Gesture.Hold;
        }

        if (_samples < PauseSamples)
        {
            return Gesture.None;
        }

        int clicks = _clicks;
        _clicks = 0;
        _settled = true;
        return clicks <= (int)Gesture.TripleClick ? (Gesture)clicks : Gesture.None;
    }
}
