using EmgForce.Control.Calibration;
using EmgForce.Devices.Actuators;
using EmgForce.Models;

namespace EmgForce.Control.Safety;

/// <summary>
/// Decides whether the limb moves, and is the only class that moves it. It writes to the status who drives and why the
/// wearer does not, and it knows when the limb is still enough for flash to stall the loop.
/// </summary>
internal sealed class MotionArbiter(ILimb limb, LimbSetup setup, DeviceStatus status)
{
    public const int RestToArmUs = 500_000;

    /// <summary>The release button, a jog and a cue move at most this fraction of full speed.</summary>
    public const int SlowDivisor = 4;
    public const int SlowSpeed = Effort.Full / SlowDivisor;

    private const int NudgeUs = 300_000;

    /// <summary>Long enough for a hold to have reached every actuator.</summary>
    private const int SettleUs = 300_000;

    /// <summary>Faults under which the operator may not move the limb either.</summary>
    private const int Immobilising = (1 << (int)Fault.BatteryEmpty) | (1 << (int)Fault.StopPressed)
        | (1 << (int)Fault.ActuatorOverheated) | (1 << (int)Fault.ActuatorSilent) | (1 << (int)Fault.ActuatorError);

    private readonly int[] _commands = new int[setup.Dofs.Length];

    /// <summary>For each of the model's outputs, the limb's DoF or -1. Null without a model.</summary>
    private int[]? _limbDofs;
    private int _restedUs;
    private long _stillAtUs;

    private bool _releaseWanted;
    private int _stopCountAtPress;

    private Driver _nudger;
    private int _nudgeDof;
    private int _nudgeVelocity;
    private long _nudgeUntilUs;

    /// <summary>Whether a stop or a latch has come since the last <see cref="NotePress"/>, and so overrules that press.</summary>
    public bool StoppedSincePress => status.StopCount != _stopCountAtPress;

    /// <summary>Whether the loop may stall, as it does on flash.</summary>
    public bool IsStill(long nowUs) => !status.IsArmed && status.Driver == Driver.Nobody && nowUs >= _nudgeUntilUs && nowUs >= _stillAtUs;

    public void UseModel(int[]? limbDofs)
    {
        _limbDofs = limbDofs;
        System.Array.Clear(_commands, 0, _commands.Length);
    }

    /// <summary>Brings the state up to date. Returns whether the limb is armed; if not, it has been held or nudged.</summary>
    /// <param name="settled">Whether the signal path and the actuators have started.</param>
    /// <param name="impaired">Whether the wearer would drive with a channel, the IMU or some current less.</param>
    /// <param name="nowUs">The time.</param>
    public bool Update(bool settled, bool impaired, long nowUs)
    {
        HoldReason reason = status.Faults != 0 ? HoldReason.Fault
            : status.Stopped ? HoldReason.Stopped
            : status.Recalibration != RecalibrationPhase.Idle ? HoldReason.Recalibration
            : _releaseWanted ? HoldReason.ReleaseButton
            : !settled ? HoldReason.Settling
            : _limbDofs == null ? HoldReason.NoModel
            : status.LatchesUnsaved ? HoldReason.Saving
            : _restedUs < RestToArmUs ? HoldReason.AwaitingRest
            : HoldReason.None;
        if (reason == HoldReason.None)
        {
            status.IsArmed = true;
            status.State = impaired ? DeviceState.Degraded : DeviceState.Active;
            return true;
        }

        Disarm(reason, settled, nowUs);
        return false;
    }

    /// <summary>Counts a decision toward arming.</summary>
    public void CountRest(bool atRest, int periodUs) => _restedUs = atRest ? _restedUs + periodUs : 0;

    /// <summary>Passes on the wearer's commands, by the model's outputs, if the limb is armed.</summary>
    public void Drive(int[] byOutput, long nowUs)
    {
        if (!status.IsArmed)
        {
            return;
        }

        int[] dofs = _limbDofs!, commands = _commands;
        for (int output = 0; output < dofs.Length; output++)
        {
            int dof = dofs[output];
            if (dof >= 0)
            {
                commands[dof] = byOutput[output];
            }
        }

        status.Hold = HoldReason.None;
        status.Driver = Driver.Wearer;
        limb.Command(commands, nowUs);
    }

    /// <summary>Holds an armed limb until the next <see cref="Drive"/>.</summary>
    public void Pause(HoldReason reason)
    {
        status.Hold = reason;
        status.Driver = Driver.Nobody;
        limb.Hold();
    }

    /// <summary>Call it while the button is down, until that becomes a hold.</summary>
    public void NotePress() => _stopCountAtPress = status.StopCount;

    /// <summary>Whether the button asks for the grip to open. That works in every state, until a newer stop ends it.</summary>
    public void WantRelease(bool wanted) => _releaseWanted = wanted;

    /// <summary>Moves one DoF slowly for a moment. Refused unless stopped and free of stop, battery and actuator faults.</summary>
    public bool Jog(int dof, bool positive, long nowUs)
    {
        if (dof < 0 || dof >= _commands.Length || !MayNudge(Driver.Jog))
        {
            return false;
        }

        Nudge(Driver.Jog, dof, positive ? SlowSpeed : -SlowSpeed, nowUs);
        return true;
    }

    /// <summary>Moves one DoF to show the wearer a motion. It lapses as a jog does, and a velocity of 0 ends it.</summary>
    public void Cue(int dof, int velocity, long nowUs)
    {
        if (velocity == 0)
        {
            CancelNudge();
        }
        else
        {
            Nudge(Driver.Cue, dof, velocity, nowUs);
        }
    }

    public void CancelNudge() => _nudgeUntilUs = 0;

    /// <summary>For a loop that has ended.</summary>
    public void Halt(long nowUs)
    {
        _releaseWanted = false;
        CancelNudge();
        Disarm(status.Faults != 0 ? HoldReason.Fault : HoldReason.Stopped, settled: true, nowUs);
    }

    private void Nudge(Driver nudger, int dof, int velocity, long nowUs)
    {
        _nudger = nudger;
        _nudgeDof = dof;
        _nudgeVelocity = velocity;
        _nudgeUntilUs = nowUs + NudgeUs;
    }

    private bool MayNudge(Driver nudger) => nudger == Driver.Jog
        ? status.Stopped && (status.Faults & Immobilising) == 0
        : status.Hold == HoldReason.Recalibration;

    private void Disarm(HoldReason reason, bool settled, long nowUs)
    {
        if (status.IsArmed || status.Driver != Driver.Nobody)
        {
            _stillAtUs = nowUs + SettleUs;
        }

        // Whatever disarmed the limb, only a fresh rest arms it again.
        if (reason != HoldReason.AwaitingRest)
        {
            _restedUs = 0;
        }

        status.IsArmed = false;
        status.Hold = reason;
        status.State = reason == HoldReason.Fault ? DeviceState.Fault
            : !settled ? DeviceState.SelfTest
            : _limbDofs == null ? DeviceState.NoModel
            : DeviceState.Ready;
        status.Driver = MoveWithoutWearer(nowUs);
    }

    private Driver MoveWithoutWearer(long nowUs)
    {
        if (_releaseWanted && !StoppedSincePress && setup.GripDof >= 0)
        {
            CancelNudge();
            limb.Nudge(setup.GripDof, -SlowSpeed, nowUs);
            return Driver.ReleaseButton;
        }

        if (nowUs < _nudgeUntilUs && MayNudge(_nudger))
        {
            limb.Nudge(_nudgeDof, _nudgeVelocity, nowUs);
            return _nudger;
        }

        CancelNudge();
        limb.Hold();
        return Driver.Nobody;
    }
}
