namespace EmgForce.Control.Panel;

internal enum Gesture
{
    None,

    /// <summary>Reported for as long as the button stays down.</summary>
    Hold,
    DoubleClick,
}

/// <summary>Reads gestures from a button that is sampled every 50 ms, which also outlasts its bounce.</summary>
internal sealed class Button
{
    private const int HoldSamples = 16;
    private const int PauseSamples = 10;

    private bool _down;
    private bool _seenUp;
    private int _samples;
    private int _clicks;

    public Gesture Sample(bool down)
    {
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
        }

        if (_samples < HoldSamples)
        {
            _samples++;
        }

        if (down || _samples < PauseSamples)
        {
            return down && _samples == HoldSamples ? Gesture.Hold : Gesture.None;
        }

        int clicks = _clicks;
        _clicks = 0;
        return clicks == 2 ? Gesture.DoubleClick : Gesture.None;
    }
}
