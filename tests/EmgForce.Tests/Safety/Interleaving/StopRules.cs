using EmgForce.Control;
using EmgForce.Simulation.Board;

namespace EmgForce.Tests.Safety.Interleaving;

internal enum StopKind
{
    Switch,
    Crash,

    /// <summary>The operator's, a program's, or that of a lapsed trial.</summary>
    Stop,
}

/// <summary>A stop or a latch. It came into force at some time from <paramref name="FromUs"/> to <paramref name="SureUs"/>.</summary>
internal sealed record Stoppage(StopKind Kind, string Name, long FromUs, long SureUs);

/// <summary>
/// The invariants of docs/safety.md, judged after every step from what people and programs did and from what the actuators
/// were told. Where two acts overlap in time, either order is allowed.
/// </summary>
internal sealed class StopRules
{
    private const int InFlightUs = 30_000, StillUs = 200_000, TakeOverUs = 1_000_000;

    /// <summary>A stop is in flash once the limb has been still, and the loop running, for this long.</summary>
    private const int StoredUs = 700_000;

    private readonly SimulatedBoard _board;
    private readonly LimbWatch _watch;
    private readonly List<Stoppage> _stoppages = [];
    private readonly HashSet<Stoppage> _stored = [];
    private readonly long[] _acknowledgedUpToUs = [-1, -1, -1];
    private readonly List<string> _story = [];
    private Device _device;
    private long _lookedAtUs, _bootedAtUs, _writes, _unsettledAtUs;
    private bool _armedOnTrial;
    private string _failure;

    public StopRules(SimulatedBoard board)
    {
        (_board, _device, _writes) = (board, board.Device, board.Storage.Writes);
        _watch = new LimbWatch(board, everyUs: 2000);
        board.Observer += Check;
    }

    /// <summary>Until then the button may open the grip.</summary>
    public long ReleaseUntilUs { get; set; }

    /// <summary>Whether a program has just asked for a jog that it is entitled to.</summary>
    public Func<bool> MayJog { get; set; }

    /// <summary>Steps in which a stop was in force.</summary>
    public long StepsHeld { get; private set; }

    public bool MovedAfterAStop { get; private set; }

    public string Failure => _failure is null ? null : $"{_failure} ({string.Join("; ", _story)})";

    public void Note(string act) => _story.Add($"{act}@{_board.NowUs / 1e6:0.000}");

    /// <summary>For a stop that is sure to be in force by now.</summary>
    public Stoppage Add(StopKind kind, string name, long fromUs)
    {
        _stoppages.Add(new Stoppage(kind, name, fromUs, _board.NowUs));
        return _stoppages[^1];
    }

    public void Lift(Stoppage own) => _stoppages.Remove(own);

    /// <summary>A person has asked to clear all of this kind that began before a time.</summary>
    public void Acknowledge(StopKind kind, long upToUs) =>
        _acknowledgedUpToUs[(int)kind] = Math.Max(_acknowledgedUpToUs[(int)kind], upToUs);

    public void AcknowledgeAll(long upToUs) => Array.ForEach(Enum.GetValues<StopKind>(), kind => Acknowledge(kind, upToUs));

    /// <summary>Call it every few milliseconds.</summary>
    public void NoteWhatIsStored() =>
        _stored.UnionWith(_stoppages.Where(stoppage => Math.Max(stoppage.SureUs, _unsettledAtUs) < _board.NowUs - StoredUs));

    public void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            _failure ??= $"{otherwise}: {_board.Describe()}";
        }
    }

    private void Check()
    {
        long nowUs = _board.NowUs;
        if (_board.Device != _device)
        {
            OnReset(nowUs);
        }

        if (_board.Storage.Writes != _writes)
        {
            _writes = _board.Storage.Writes;
            Require(!_board.IsArmed() && (_lookedAtUs - _watch.UrgedAtUs >= StillUs || IsTakingOver()), "Flash was written while it moved");
        }

        bool stalled = nowUs - _board.Panel.Heartbeat.LastEdgeUs > 100_000;
        _unsettledAtUs = stalled || _watch.UrgedAtUs == nowUs ? nowUs : _unsettledAtUs;
        _armedOnTrial = _device.Status.OnTrial && (_armedOnTrial || _board.IsArmed());
        _lookedAtUs = nowUs;
        CheckStoppages(nowUs);
    }

    private void CheckStoppages(long nowUs)
    {
        Stoppage oldest = _stoppages.Find(stoppage => stoppage.FromUs > _acknowledgedUpToUs[(int)stoppage.Kind]);
        bool urged = _watch.UrgedAtUs == nowUs && !IsTakingOver();
        if (oldest is null)
        {
            MovedAfterAStop |= urged && StepsHeld > 0 && _board.IsArmed();
            return;
        }

        StepsHeld++;
        Require(!_board.IsArmed(), $"It is armed after {oldest.Name}@{oldest.SureUs / 1e6:0.000}");
        bool opening = nowUs <= ReleaseUntilUs && _watch.UrgedBeyondOpeningAtUs != nowUs;
        Require(!urged || opening || nowUs <= oldest.SureUs + InFlightUs || MayJog(), $"A joint was told to move after {oldest.Name}");
    }

    /// <summary>A reset may forget only a stop that had no time to reach flash. It ends a trial with a stop.</summary>
    private void OnReset(long nowUs)
    {
        (_device, _bootedAtUs) = (_board.Device, nowUs);
        _stoppages.RemoveAll(stoppage => stoppage.Kind != StopKind.Crash && !_stored.Contains(stoppage));
        if (_armedOnTrial)
        {
            Add(StopKind.Stop, "a reset during a trial", nowUs);
        }
    }

    /// <summary>Back in touch with an actuator, the firmware sends it the position that it has just reported.</summary>
    private bool IsTakingOver() => _watch.Lead < 0.05 && _bootedAtUs > 0 && _board.NowUs - _bootedAtUs < TakeOverUs;
}
