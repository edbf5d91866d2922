namespace EmgForce.Bench.Reaching;

/// <summary>What is on the screen.</summary>
/// <param name="Target">Null during the pause before a target, and after the last.</param>
/// <param name="Dwell">From 0 to 1: how much of the stay in the target is done.</param>
/// <param name="Done">How many of the targets are over.</param>
internal sealed record ReachView(double X, double Y, ReachTarget? Target, double Dwell, double SecondsLeft, int Done, int Count);

/// <summary>A Fitts test in two DoF, whose commands are a cursor's velocity. The caller gives it the time.</summary>
internal sealed class ReachTest
{
    public const int DefaultTargets = 12;
    public const double DwellS = 1;
    public const double TimeoutS = 15;
    public const double PauseS = 1;

    /// <summary>At full command, from the middle to the edge in a second.</summary>
    private const double SpeedPerS = 1;

    /// <summary>A longer silence of the board neither throws the cursor nor counts as a stay.</summary>
    private const double LongestStepS = 0.25;

    private readonly ReachTarget[] _targets;
    private readonly List<ReachAttempt> _attempts = [];
    private double? _lastS, _enteredS;
    private double _elapsedS = -PauseS;
    private double _x, _y, _path;
    private int _overshoots;

    public ReachTest(int seed, int targets = DefaultTargets, (int X, int Y) barredSigns = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(targets);
        _targets = [.. ReachTarget.Draw(seed, targets).Select(target => target.Avoiding(barredSigns))];
    }

    public bool IsFinished => _attempts.Count == _targets.Length;

    public IReadOnlyList<ReachAttempt> Attempts => _attempts;

    /// <summary>Of the targets that are over.</summary>
    public ReachScore Score => ReachScore.Of(_attempts);

    public ReachView View => new(
        _x, _y, IsFinished || _elapsedS < 0 ? null : _targets[_attempts.Count], (_elapsedS - _enteredS) / DwellS ?? 0,
        TimeoutS - Math.Max(0, _elapsedS), _attempts.Count, _targets.Length);

    /// <summary>Moves on to a time, with the commands, from -1 to 1, that held since the last call.</summary>
    public void Advance(double timeS, double commandX, double commandY)
    {
        double stepS = Math.Clamp(timeS - _lastS ?? 0, 0, LongestStepS);
        _lastS = timeS;
        if (IsFinished || (_elapsedS += stepS) <= 0)
        {
            return;
        }

        double reach = SpeedPerS * Math.Min(stepS, _elapsedS);
        double Moved(double from, double command) => Math.Clamp(from + Math.Clamp(command, -1, 1) * reach, -1, 1);
        (double x, double y) = (Moved(_x, commandX), Moved(_y, commandY));
        _path += double.Hypot(x - _x, y - _y);
        (_x, _y) = (x, y);

        bool inside = _targets[_attempts.Count].Contains(x, y);
        _overshoots += !inside && _enteredS is not null ? 1 : 0;
        _enteredS = inside ? _enteredS ?? _elapsedS : null;
        bool reached = _elapsedS - _enteredS >= DwellS;
        if (reached || _elapsedS >= TimeoutS)
        {
            _attempts.Add(new ReachAttempt(
                _targets[_attempts.Count], reached, reached ? _enteredS!.Value : TimeoutS,
                _path > 0 ? Math.Min(1, double.Hypot(x, y) / _path) : 0, _overshoots));
            (_x, _y, _path, _overshoots, _enteredS, _elapsedS) = (0, 0, 0, 0, null, -PauseS);
        }
    }
}
