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

    /// <summary>Reported for as long as a whole release of the grip takes.</summary>
    Hold,

    /// <summary>Reported from then on, for as long as the button stays down.</summary>
    Overdue,

    /// <summary>Takes the place of one <see cref="Overdue"/>, 5 s after the release's end.</summary>
    LongHold,
}

/// <summary>Reads gestures from a button that is sampled every 50 ms, which also outlasts its bounce.</summary>
/// <param name="releaseMs">How long a hold lasts.</param>
internal sealed class Button(int releaseMs)
{
    private const int SampleMs = 50;
    private const int PressSamples = 16;
    private const int LongHoldSamples = 100;
    private const int PauseSamples = 10;

    private readonly int _overdueSamples = PressSamples + ((releaseMs + SampleMs - 1) / SampleMs);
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
        _seenUp |= !down;
        if (!_seenUp)
        {
            return Gesture.None;
        }

        if (down != _down)
        {
            Turn(down);
        }

        if (_samples <= _overdueSamples + LongHoldSamples)
        {
            _samples++;
        }

        return down ? WhileDown() : WhileUp();
    }

    private void Turn(bool down)
    {
        if (!down)
        {
            _clicks = _samples >= PressSamples ? 0 : _clicks > (int)Gesture.TripleClick ? _clicks : _clicks + 1;
        }

        _down = down;
        _samples = 0;
        _settled = false;
    }

    private Gesture WhileDown() => _samples < PressSamples ? Gesture.Press
        : _samples < _overdueSamples ? Gesture.Hold
        : _samples == _overdueSamples + LongHoldSamples ? Gesture.LongHold
        : Gesture.Overdue;

    private Gesture WhileUp()
    {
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
