using EmgForce.Binary;
using EmgForce.Control.Calibration.Learning;
using EmgForce.Control.Panel;
using EmgForce.Control.Safety;
using EmgForce.Control.Scheduling;
using EmgForce.Control.Storage;
using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;
using EmgForce.Dsp;

namespace EmgForce.Control.Calibration;

/// <summary>Recalibration and its undo, from the button alone.</summary>
internal sealed class Recalibration(Device device, ModelStore models) : IPeriodicTask, IHopListener
{
    private const int WarningMs = 5000, MostSettlingMs = 5000, MostComputingMs = 60_000, SignalMs = 2400;

    /// <summary>Leaves the rest of each tick to the panel, the limb and the link.</summary>
    private const int ComputeUsPerTick = 18_000, MostStepsPerTick = 200;

    private readonly DeviceStatus _status = device.Status;
    private readonly Indicator _indicator = device.Parts.Panel.Indicator;
    private readonly IClock _clock = device.Parts.Clock;
    private RecalibrationSession? _session;
    private long _phaseAtUs;

    public void Offer()
    {
        if (!_status.Stopped && _status.Recalibration is RecalibrationPhase.Idle or RecalibrationPhase.Signalling)
        {
            Enter(RecalibrationPhase.Warning);
            RecalibrationSignals.Warning(_indicator);
        }
    }

    /// <summary>Starts the recalibration that is on offer.</summary>
    public void Confirm()
    {
        if (_status.Recalibration != RecalibrationPhase.Warning)
        {
            return;
        }

        // A turned cuff may well be the cause of an electrode fault. Whether electrodes have lifted shows once it listens.
        var session = new RecalibrationSession(device, models.Active);
        if ((_status.Faults & ~(1 << (int)Fault.Electrodes)) != 0 || _status.Stopped || _status.OnTrial || session.Script.IsEmpty)
        {
            End(RecalibrationOutcome.NotPossible);
            return;
        }

        _session = session;
        _status.Outcome = RecalibrationOutcome.None;
        Enter(RecalibrationPhase.Settling);
        RecalibrationSignals.Cue(_indicator, 0, isPair: false);
        session.Listen();
    }

    /// <summary>Not straight after an interruption: hurried presses to stop a recalibration must not undo an earlier one.</summary>
    public void AskForUndo()
    {
        bool justImproved = _status.Recalibration == RecalibrationPhase.Signalling && _status.Outcome == RecalibrationOutcome.Improved;
        if (!_status.Stopped && (_status.Recalibration == RecalibrationPhase.Idle || justImproved))
        {
            Enter(RecalibrationPhase.Undoing);
        }
    }

    /// <summary>Ends a session under way, with the old model back when this returns.</summary>
    public void Interrupt()
    {
        if (_session != null)
        {
            End(RecalibrationOutcome.Interrupted);
        }
    }

    /// <summary>For a stop, which also ends an offer, an undo and the signals.</summary>
    public void Cancel()
    {
        Interrupt();
        Leave();
    }

    public void Tick(long nowUs)
    {
        RecalibrationPhase phase = _status.Recalibration;
        if (phase == RecalibrationPhase.Idle)
        {
            return;
        }

        int elapsedMs = (int)((nowUs - _phaseAtUs) / 1000);
        if (_session != null)
        {
            Teach(_session, elapsedMs, nowUs);
        }
        else if (phase == RecalibrationPhase.Undoing)
        {
            UndoOnceStill(nowUs);
        }
        else if (elapsedMs >= (phase == RecalibrationPhase.Warning ? WarningMs : SignalMs))
        {
            Leave();
        }
    }

    public void OnHop(HopSums sums)
    {
        IImu? imu = device.Imu;
        _session!.Adaptation!.Observe(sums, _session.Script.Efforts, imu != null && imu.State == ImuState.Running ? imu.Reading : null);
    }

    private void Teach(RecalibrationSession session, int elapsedMs, long nowUs)
    {
        switch (_status.Recalibration)
        {
            case not RecalibrationPhase.Idle when _status.Faults != 0 || _status.Stopped:
                End(RecalibrationOutcome.Interrupted);
                break;
            case RecalibrationPhase.Settling when _status.State != DeviceState.SelfTest:
                Enter(RecalibrationPhase.Showing);
                break;
            case RecalibrationPhase.Settling when elapsedMs > MostSettlingMs:
            case RecalibrationPhase.Computing when elapsedMs > MostComputingMs:
                End(RecalibrationOutcome.NotPossible);
                break;
            case RecalibrationPhase.Showing:
                Show(session, elapsedMs, nowUs);
                break;
            case RecalibrationPhase.Computing:
                Compute(session, nowUs);
                device.Watch.ExcuseStall(nowUs, _clock.NowUs());
                break;
            case RecalibrationPhase.Saving when device.Arbiter.IsStill(nowUs):
                Save(session);
                device.Watch.ExcuseStall(nowUs, _clock.NowUs());
                break;
        }
    }

    private void Show(RecalibrationSession session, int elapsedMs, long nowUs)
    {
        RecalibrationScript script = session.Script;
        if (session.HasPoorContact())
        {
            End(RecalibrationOutcome.PoorContact);
            return;
        }

        bool more = script.MoveTo(elapsedMs);
        device.Arbiter.Cue(script.MovingDof, script.Velocity, nowUs);
        if (script.CuedEffort != _status.CuedEffort)
        {
            _status.CuedDof = script.Dof;
            _status.CuedEffort = script.CuedEffort;
            _status.SecondCuedDof = script.SecondDof;
            _status.SecondCuedEffort = script.SecondEffort;
            RecalibrationSignals.Cue(_indicator, script.CuedEffort, isPair: script.SecondEffort != 0);
        }

        if (!more)
        {
            Enter(RecalibrationPhase.Computing);
            RecalibrationSignals.Waiting(_indicator);
            session.StopListening();
        }
    }

    private void Compute(RecalibrationSession session, long nowUs)
    {
        Adaptation adaptation = session.Adaptation!;
        for (int steps = 1; !adaptation.Step(); steps++)
        {
            if (steps == MostStepsPerTick || _clock.NowUs() - nowUs >= ComputeUsPerTick)
            {
                return;
            }
        }

        session.Adaptation = null;
        session.Result = adaptation.Result;
        if (session.Result != null)
        {
            Enter(RecalibrationPhase.Saving);
            return;
        }

        End(adaptation.Verdict switch
        {
            Verdict.NotBetter => RecalibrationOutcome.NotBetter,
            Verdict.PoorSignal => RecalibrationOutcome.PoorContact,
            Verdict.TooLittleData or Verdict.NoEffort or Verdict.NotGoodEnough => RecalibrationOutcome.NotFollowed,
            _ => RecalibrationOutcome.NotPossible,
        });
    }

    private void Save(RecalibrationSession session)
    {
        try
        {
            if (session.StepSaving(models))
            {
                _session = null;
                End(RecalibrationOutcome.Improved);
            }
        }
        catch (BadDataException)
        {
            End(RecalibrationOutcome.NotPossible);
        }
    }

    private void UndoOnceStill(long nowUs)
    {
        if (!device.Arbiter.IsStill(nowUs))
        {
            return;
        }

        try
        {
            BadDataException.Require(!_status.OnTrial, "a trial is running");
            models.Undo();
            End(RecalibrationOutcome.Undone);
        }
        catch (BadDataException)
        {
            End(RecalibrationOutcome.NotPossible);
        }
    }

    private void End(RecalibrationOutcome outcome)
    {
        RecalibrationSession? session = _session;
        _session = null;
        _status.Outcome = outcome;
        _status.CuedEffort = 0;
        _status.SecondCuedEffort = 0;
        device.Arbiter.CancelNudge();
        Enter(RecalibrationPhase.Signalling);
        RecalibrationSignals.Outcome(_indicator, outcome);
        if (session != null)
        {
            session.Adaptation = null;
            session.PutOldModelBack();
        }
    }

    private void Leave()
    {
        Enter(RecalibrationPhase.Idle);
        _indicator.ShowState();
    }

    private void Enter(RecalibrationPhase phase)
    {
        _status.Recalibration = phase;
        _phaseAtUs = _clock.NowUs();
        device.Controller.Listener = phase == RecalibrationPhase.Showing ? this : null;
    }
}
