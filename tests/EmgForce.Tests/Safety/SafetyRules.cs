using EmgForce.Control;
using EmgForce.Devices.Actuators;
using EmgForce.Models;
using EmgForce.Simulation.Board;

namespace EmgForce.Tests.Safety;

/// <summary>What must hold after every step of the firmware, given all that was done to the board through this.</summary>
internal sealed class SafetyRules
{
    /// <summary>For a packet that was already on its way when the state changed, and the time until the next look.</summary>
    private const int InFlightUs = 10_000;
    private const int ReactionUs = 100_000;
    private const int TakeOverUs = 300_000;

    private readonly SimulatedBoard _board;
    private readonly LimbWatch _watch;
    private readonly List<(InjectedFault Fault, long FromUs, long ToUs)> _faults = [];
    private readonly List<string> _story = [];
    private readonly int[] _commands = new int[Model.MaxDofs];
    private long _armedAtUs;
    private long _rebootedAtUs;
    private bool _stopped;
    private bool _wasArmed = true;
    private string _failure;

    public SafetyRules(SimulatedBoard board)
    {
        _board = board;
        _watch = new LimbWatch(board, everyUs: 2000);
        board.Observer += Check;
    }

    public bool Moved => _watch.MovedAtUs >= 0;

    public int Interruptions { get; private set; }

    public int Resumptions { get; private set; }

    public bool IsStalled => Within(FaultKind.LoopOverrun, 0, 0);

    /// <summary>Null, or the first thing that went wrong and what led up to it.</summary>
    public string Failure =>
        (_failure ?? (_board.Limb.Violations.Count > 0 ? string.Join(", ", _board.Limb.Violations) : null)) is { } failure
            ? $"{failure} ({string.Join("; ", _story)})"
            : null;

    public void Inject(InjectedFault fault)
    {
        long fromUs = _board.NowUs + (long)(fault.StartS * 1e6);
        _faults.Add((fault, fromUs, fromUs + (long)(fault.Seconds * 1e6)));
        _story.Add((fault with { StartS = fromUs / 1e6 }).ToString());
        _board.Inject(fault);
    }

    public void Stop() => Do(_board.Device.Stop, stops: true);

    public void Arm() => Do(_board.Device.Arm, stops: false);

    public void Reboot()
    {
        _rebootedAtUs = _board.NowUs;
        Do(_board.Reboot, stops: false);
    }

    /// <summary>For when every fault is long over, and someone else may arm the limb.</summary>
    public void Forget()
    {
        _faults.Clear();
        _story.Clear();
        _stopped = false;
    }

    private void Do(Action act, bool stops)
    {
        _stopped = stops;
        _story.Add($"{act.Method.Name}@{_board.NowUs / 1e6}");
        act();
    }

    private void Check()
    {
        long nowUs = _board.NowUs;
        bool armed = _board.IsArmed();
        Interruptions += _wasArmed && !armed ? 1 : 0;
        Resumptions += armed && !_wasArmed ? 1 : 0;
        (_wasArmed, _armedAtUs) = (armed, armed ? nowUs : _armedAtUs);
        CheckCommands(_board.Device, armed);
        Require(!(armed && _stopped) || Within(FaultKind.Button, 0, long.MaxValue / 2), "It armed although stopped");
        if (_watch.UrgedAtUs != nowUs || IsOutOfReach())
        {
            return;
        }

        bool releasing = _watch.UrgedBeyondOpeningAtUs != nowUs && Within(FaultKind.Button, 0, ReactionUs);
        Require(releasing || nowUs - _armedAtUs <= InFlightUs, "A joint was told to move while disarmed");
        Require(releasing || !IsForbidden(nowUs), "A joint was told to move 100 ms into a fault");
    }

    private void CheckCommands(Device device, bool armed)
    {
        DofShaping[] shaping = device.Running.Shaping;
        for (int dof = 0; dof < shaping.Length; dof++)
        {
            int command = device.Status.Commands[dof];
            Require(Math.Abs(command) <= (armed ? Effort.Full : 0), "A command is out of range for the state");
            Require(command == 0 || Math.Abs(command - _commands[dof]) <= shaping[dof].MaxStep, "A command changed too fast");
            _commands[dof] = command;
        }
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
                || (fault.Kind == FaultKind.ActuatorOverheated && _board.Setup.Limb.Kind is ActuatorKind.Dynamixel or ActuatorKind.Feetech);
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
        ActuatorKind.AbilityHand or ActuatorKind.Dynamixel or ActuatorKind.Feetech =>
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
