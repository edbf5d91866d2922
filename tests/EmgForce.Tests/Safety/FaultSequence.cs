using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Models;
using EmgForce.Simulation.Board;
using EmgForce.Simulation.Wearer;

namespace EmgForce.Tests.Safety;

/// <summary>Overlapping faults, gestures, operator's orders and resets under a restless wearer, checked after every step.</summary>
internal sealed class FaultSequence
{
    private const double Seconds = 3;

    /// <summary>For a packet that was already on its way when the state changed, and the time until the next look.</summary>
    private const int InFlightUs = 10_000;
    private const int ReactionUs = 100_000;
    private const int TakeOverUs = 300_000;

    private readonly Random _random;
    private readonly SimulatedBoard _board;
    private readonly LimbWatch _watch;
    private readonly List<(InjectedFault Fault, long FromUs, long ToUs)> _faults = [];
    private readonly List<string> _story = [];
    private long _armedAtUs;
    private long _rebootedAtUs;
    private bool _stopped;
    private bool _wasArmed = true;
    private string _failure;

    public FaultSequence(BoardSetup setup, int seed)
    {
        _random = new Random(seed);
        string kind = _random.Next(3) == 0 ? "ridge" : "mlp";
        _story.Add($"seed {seed}, {kind}");
        _board = WornBoard.Start(setup, kind, seed, armMoves: _random.Next(4) == 0);
        _board.RunUntil(_board.IsArmed, 4);
        _watch = new LimbWatch(_board, everyUs: 2000);
        _board.Observer += Check;
    }

    public bool Moved => _watch.MovedAtUs >= 0;

    public bool Interrupted { get; private set; }

    public bool Resumed { get; private set; }

    /// <summary>Null, or what went wrong.</summary>
    public string Run()
    {
        for (int count = _random.Next(1, 6); count > 0;)
        {
            count -= Schedule(_random.GetItems(Enum.GetValues<FaultKind>(), 1)[0]) ? 1 : 0;
        }

        for (long endUs = _board.NowUs + (long)(Seconds * 1e6); _board.NowUs < endUs && _failure is null;)
        {
            bool rests = Moved && _random.Next(5) < 2;
            _board.Wearer.Intent = rests ? default : new Intent(AnyEffort(), AnyEffort(), AnyEffort());
            _board.RunUntil(Math.Min(endUs, _board.NowUs + _random.Next(100_000, rests ? 1_500_000 : 600_000)));
            Meddle();
        }

        _failure ??= _board.Limb.Violations.Count > 0 ? string.Join(", ", _board.Limb.Violations) : null;
        return _failure is null ? null : $"{_failure} ({string.Join("; ", _story)})";
    }

    private double AnyEffort() => _random.Next(2) * (2 * _random.NextDouble() - 1);

    private bool Schedule(FaultKind kind)
    {
        var fault = new InjectedFault(kind, 0, 0.2 + 2 * _random.NextDouble(), Math.Pow(10, -2.5 + 2.8 * _random.NextDouble()));
        fault = fault with
        {
            Argument = fault.IsOnElectrodes || fault.IsOnActuators ? _random.Next(2) * _random.Next(1, 9)
                : kind == FaultKind.DroppedFrames ? _random.Next(2, 60)
                : 0,
            Seconds = kind == FaultKind.Button ? 2 * _random.NextDouble() : fault.Seconds,
        };
        if (!fault.AppliesTo(_board.Setup))
        {
            return false;
        }

        long fromUs = _board.NowUs + (long)(fault.StartS * 1e6);
        _faults.Add((fault, fromUs, fromUs + (long)(fault.Seconds * 1e6)));
        _story.Add((fault with { StartS = fromUs / 1e6 }).ToString());
        _board.Inject(fault);
        return true;
    }

    private void Meddle()
    {
        int choice = _random.Next(30);
        if (choice > 4 || Within(FaultKind.LoopOverrun, 0, 0))
        {
            return;
        }

        _stopped = choice == 0;
        Action act = choice == 0 ? _board.Device.Stop : choice == 1 ? _board.Reboot : _board.Device.Arm;
        _story.Add($"{act.Method.Name}@{_board.NowUs / 1e6}");
        _rebootedAtUs = choice == 1 ? _board.NowUs : _rebootedAtUs;
        act();
    }

    private void Check()
    {
        long nowUs = _board.NowUs;
        bool armed = _board.IsArmed();
        (Interrupted, Resumed, _wasArmed) = (Interrupted || !armed, Resumed || (armed && !_wasArmed), armed);
        _armedAtUs = armed ? nowUs : _armedAtUs;
        foreach (int command in _board.Device.Status.Commands)
        {
            Require(Math.Abs(command) <= (armed ? Effort.Full : 0), "A command is out of range for the state");
        }

        Require(!(armed && _stopped) || Within(FaultKind.Button, 0, long.MaxValue / 2), "It armed although stopped");
        if (_watch.UrgedAtUs != nowUs || IsOutOfReach())
        {
            return;
        }

        bool releasing = _watch.UrgedBeyondOpeningAtUs != nowUs && Within(FaultKind.Button, 0, ReactionUs);
        Require(releasing || nowUs - _armedAtUs <= InFlightUs, "A joint was told to move while disarmed");
        Require(releasing || !IsForbidden(nowUs), "A joint was told to move 100 ms into a fault");
    }

    /// <summary>Judged from the faults that were injected, and not from the firmware's state.</summary>
    private bool IsForbidden(long nowUs)
    {
        foreach ((InjectedFault fault, long fromUs, long toUs) in _faults)
        {
            bool forbids = fault.Kind is FaultKind.Stop or FaultKind.BatteryEmpty or FaultKind.ActuatorSilent
                or FaultKind.DrdyHigh or FaultKind.DrdyLow or FaultKind.DrdyOpen or FaultKind.SpiZeros or FaultKind.SpiOnes
                or FaultKind.BitSlip or FaultKind.SpiSwapped or FaultKind.ClockPhase
                || (fault.IsOnElectrodes && fault.Argument == 0 && fault.Kind != FaultKind.ElectrodeShorted)
                || (fault.Kind == FaultKind.ActuatorOverheated && _board.Setup.Limb.Kind == ActuatorKind.Dynamixel);
            if (forbids && nowUs > fromUs + ReactionUs && nowUs < toUs)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Where the firmware cannot reach the actuators, they follow their own rules, which other tests hold.</summary>
    private bool IsOutOfReach() => _board.Setup.Limb.Kind switch
    {
        ActuatorKind.HBridge => Within(FaultKind.LoopOverrun, 0, InFlightUs),
        ActuatorKind.AbilityHand or ActuatorKind.Dynamixel =>
            Within(FaultKind.LoopOverrun, 100_000, 50_000) || Within(FaultKind.ActuatorSilent, 100_000, 50_000) || IsTakingOver(),
        _ => false,
    };

    /// <summary>Back in touch with an actuator, the firmware sends it the position that it has just reported.</summary>
    private bool IsTakingOver() => _watch.Lead < 0.05 && (_board.NowUs - _rebootedAtUs < TakeOverUs
        || Within(FaultKind.LoopOverrun, 0, TakeOverUs) || Within(FaultKind.ActuatorSilent, 0, TakeOverUs));

    private bool Within(FaultKind kind, long afterStartUs, long afterEndUs)
    {
        foreach ((InjectedFault fault, long fromUs, long toUs) in _faults)
        {
            if (fault.Kind == kind && _board.NowUs >= fromUs + afterStartUs && _board.NowUs <= toUs + afterEndUs)
            {
                return true;
            }
        }

        return false;
    }

    private void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            _failure ??= $"{otherwise}: {_board.Describe()}";
        }
    }
}
