using EmgForce.Binary;
using EmgForce.Control.Calibration.Learning;
using EmgForce.Control.Panel;
using EmgForce.Control.Safety;
using EmgForce.Control.Storage;
using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;
using EmgForce.Dsp;

namespace EmgForce.Control.Calibration;

/// <summary>Recalibration and its undo, from the button alone. Nothing here runs while the routine and the button are idle.</summary>
internal sealed class Routine(Device device, ModelStore models, LimbGate gate, Indicator indicator, FaultWatch watch, IClock clock)
{
    private const int WarningMs = 5000, MostSettlingMs = 5000, MostComputingMs = 30_000, SignalMs = 2400;

    /// <summary>Long enough for a hold to have reached every actuator before flash stalls the loop.</summary>
    private const int StillMs = 300;

    /// <summary>Leaves the rest of each tick to the panel, the limb and the link.</summary>
    private const int ComputeUsPerTick = 18_000, MostStepsPerTick = 200;

    /// <summary>Computing and saving starve the front end, whose samples nobody needs by then.</summary>
    private const int Starvation = (1 << (int)Fault.FrontEnd) | (1 << (int)Fault.FramesLost);

    private readonly DeviceStatus _status = device.Status;
    private RoutineLesson? _lesson;
    private long _phaseAtUs;

    /// <summary>Call it with each tick in which there is a gesture or the routine is not idle.</summary>
    public void Tick(Gesture gesture, long nowUs)
    {
        RoutinePhase phase = _status.Routine;
        int elapsedMs = phase == RoutinePhase.Idle ? 0 : (int)((nowUs - _phaseAtUs) / 1000);
        if (_lesson != null)
        {
            if (gesture != Gesture.None || _status.Faults != 0)
            {
                End(RoutineOutcome.Interrupted);
            }
            else
            {
                Teach(_lesson, elapsedMs, nowUs);
            }
        }
        else if (phase == RoutinePhase.Warning && gesture == Gesture.Click)
        {
            Begin();
        }
        else if (phase == RoutinePhase.Undoing)
        {
            if (elapsedMs >= StillMs)
            {
                Undo();
            }
        }
        else if (gesture == Gesture.LongHold && !_status.Stopped)
        {
            Enter(RoutinePhase.Warning);
            RoutineSignals.Warning(indicator);
        }
        else if (gesture == Gesture.TripleClick && !_status.Stopped
            && (phase == RoutinePhase.Idle || (phase == RoutinePhase.Signalling && _status.Outcome == RoutineOutcome.Improved)))
        {
            // Not straight after an interruption: hurried presses to stop the routine must not undo an earlier one.
            Enter(RoutinePhase.Undoing);
        }
        else if (elapsedMs >= (phase == RoutinePhase.Warning ? WarningMs : SignalMs))
        {
            Leave();
        }
    }

    public void OnHop(HopSums sums)
    {
        if (_status.Routine == RoutinePhase.Showing)
        {
            IImu? imu = device.Imu;
            _lesson!.Adaptation!.Observe(sums, _lesson.Script.Efforts, imu != null && imu.State == ImuState.Running ? imu.Reading : null);
        }
    }

    /// <summary>For the operator's stop: the old model is back when this returns.</summary>
    public void Cancel()
    {
        if (_lesson != null)
        {
            End(RoutineOutcome.Interrupted);
        }

        Leave();
    }

    private void Begin()
    {
        // A turned cuff may well be the cause of an electrode fault. Whether electrodes have lifted shows once it listens.
        var lesson = new RoutineLesson(device, models.Active);
        if ((_status.Faults & ~(1 << (int)Fault.Electrodes)) != 0 || lesson.Script.IsEmpty)
        {
            End(RoutineOutcome.NotPossible);
            return;
        }

        _lesson = lesson;
        _status.Outcome = RoutineOutcome.None;
        Enter(RoutinePhase.Settling);
        RoutineSignals.Cue(indicator, 0);
        lesson.Listen();
    }

    private void Teach(RoutineLesson lesson, int elapsedMs, long nowUs)
    {
        switch (_status.Routine)
        {
            case RoutinePhase.Settling when _status.State != DeviceState.SelfTest:
                Enter(RoutinePhase.Showing);
                break;
            case RoutinePhase.Settling when elapsedMs > MostSettlingMs:
            case RoutinePhase.Computing when elapsedMs > MostComputingMs:
                End(RoutineOutcome.NotPossible);
                break;
            case RoutinePhase.Showing:
                Show(lesson, elapsedMs, nowUs);
                break;
            case RoutinePhase.Computing:
                Compute(lesson, nowUs);
                break;
            case RoutinePhase.Saving:
                Save(lesson);
                break;
        }
    }

    private void Show(RoutineLesson lesson, int elapsedMs, long nowUs)
    {
        RoutineScript script = lesson.Script;
        if (lesson.HasPoorContact())
        {
            End(RoutineOutcome.PoorContact);
            return;
        }

        bool more = script.MoveTo(elapsedMs);
        gate.Show(script.Dof, script.Velocity, nowUs);
        if (script.CuedEffort != _status.CuedEffort)
        {
            _status.CuedDof = script.Dof;
            RoutineSignals.Cue(indicator, _status.CuedEffort = script.CuedEffort);
        }

        if (!more)
        {
            watch.Overlook(Starvation);
            Enter(RoutinePhase.Computing);
            RoutineSignals.Waiting(indicator);
            lesson.StopListening();
        }
    }

    private void Compute(RoutineLesson lesson, long nowUs)
    {
        Adaptation adaptation = lesson.Adaptation!;
        for (int steps = 1; !adaptation.Step(); steps++)
        {
            if (steps == MostStepsPerTick || clock.NowUs() - nowUs >= ComputeUsPerTick)
            {
                return;
            }
        }

        lesson.Adaptation = null;
        if ((lesson.Result = adaptation.Result) != null)
        {
            Enter(RoutinePhase.Saving);
            return;
        }

        End(adaptation.Verdict switch
        {
            Verdict.NotBetter => RoutineOutcome.NotBetter,
            Verdict.PoorSignal => RoutineOutcome.PoorContact,
            Verdict.TooLittleData or Verdict.NoEffort or Verdict.NotGoodEnough => RoutineOutcome.NotFollowed,
            _ => RoutineOutcome.NotPossible,
        });
    }

    private void Save(RoutineLesson lesson)
    {
        try
        {
            if (lesson.StepSaving(models))
            {
                _lesson = null;
                End(RoutineOutcome.Improved);
            }
        }
        catch (BadDataException)
        {
            End(RoutineOutcome.NotPossible);
        }
    }

    private void Undo()
    {
        try
        {
            watch.Overlook(Starvation);
            models.Undo();
            End(RoutineOutcome.Undone);
        }
        catch (BadDataException)
        {
            End(RoutineOutcome.NotPossible);
        }
    }

    private void End(RoutineOutcome outcome)
    {
        RoutineLesson? lesson = _lesson;
        _lesson = null;
        _status.Outcome = outcome;
        _status.CuedEffort = 0;
        gate.CancelJog();
        Enter(RoutinePhase.Signalling);
        RoutineSignals.Outcome(indicator, outcome);
        if (lesson != null)
        {
            lesson.Adaptation = null;
            lesson.PutOldModelBack();
        }
    }

    private void Leave()
    {
        _status.Routine = RoutinePhase.Idle;
        watch.Overlook(0);
        indicator.ShowState();
    }

    private void Enter(RoutinePhase phase)
    {
        _status.Routine = phase;
        _phaseAtUs = clock.NowUs();
    }
}
