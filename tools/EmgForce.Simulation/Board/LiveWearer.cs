using EmgForce.Simulation.Wearer;

namespace EmgForce.Simulation.Board;

/// <summary>The synthetic wearer, on a board. Their time passes only while the converters run.</summary>
internal sealed class LiveWearer(int seed = 1, WearerSettings? settings = null) : IPerson
{
    public const double ReactionS = 0.2;

    /// <summary>A cue that is not renewed for this long is forgotten.</summary>
    private const double AttentionS = 5;

    /// <summary>How long a wave of the hand from side to side and back takes.</summary>
    private const double WaveS = 4;

    private readonly Queue<(double AtS, Intent Intent, StrayEffort Stray)> _cues = new();
    private readonly double[] _volts = new double[WearerSettings.MaxChannels];
    private SyntheticWearer? _body;
    private Intent _cued;
    private StrayEffort _cuedStray;
    private StrayEffort _stray;
    private double _cuedUntilS;
    private double _scriptFromS;

    /// <summary>What the wearer does with neither a cue nor a script.</summary>
    public Intent Intent { get; set; }

    /// <summary>What the wearer does while not cued, again and again. It starts over, with its rest, after cues.</summary>
    public CueScript? Script { get; set; }

    /// <summary>Whether the wearer copies the limb during the button's recalibration.</summary>
    public bool FollowsRoutine { get; set; } = true;

    public double TimeS { get; private set; }

    public int LiftedMask => 0;

    /// <summary>Shows a cue, which the wearer follows after <see cref="ReactionS"/>.</summary>
    public void Cue(Intent intent, StrayEffort stray = default)
    {
        _cued = TimeS < _cuedUntilS ? _cued : _body?.Intent ?? default;
        _cuedStray = TimeS < _cuedUntilS ? _cuedStray : default;
        _cues.Enqueue((TimeS + ReactionS, intent, stray));
        _scriptFromS = _cuedUntilS = TimeS + AttentionS;
    }

    /// <summary>On top of all else, waves the hand from side to side and tenses the arm, each with an effort from 0 to 1.</summary>
    internal void Stray(double waving, double clench) => _stray = new StrayEffort(waving, clench);

    /// <summary>From the next sample on, the same efforts give the signals that they gave at first.</summary>
    internal void StartOver() => _body = null;

    public void Sample(long index, int rateHz, Span<double> volts)
    {
        if (rateHz != _body?.RateHz)
        {
            _body = new SyntheticWearer(seed, rateHz, settings);
        }

        TimeS += 1.0 / rateHz;
        while (_cues.TryPeek(out (double AtS, Intent Intent, StrayEffort Stray) cue) && cue.AtS <= TimeS)
        {
            (_, _cued, _cuedStray) = _cues.Dequeue();
        }

        _body.Intent = TimeS < _cuedUntilS ? _cued : Script?.At((TimeS - _scriptFromS) % Script.Seconds) ?? Intent;
        StrayEffort cued = TimeS < _cuedUntilS ? _cuedStray : default;
        double side = TimeS % WaveS < WaveS / 2 ? 1 : -1;
        _body.Stray = new StrayEffort(cued.Deviation + (side * _stray.Deviation), cued.Clench + _stray.Clench);
        _body.Next(_volts);
        _volts.AsSpan(0, volts.Length).CopyTo(volts);
    }

    public void Read(Span<double> nine)
    {
        IPerson.LyingStill.CopyTo(nine);
        _body?.Motion.Read(nine);
    }
}
