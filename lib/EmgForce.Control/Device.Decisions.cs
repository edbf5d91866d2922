using EmgForce.Control.Calibration;
using EmgForce.Control.Panel;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;
using EmgForce.Dsp;

namespace EmgForce.Control;

// What the limb is told.
public sealed partial class Device
{
    private void Pause()
    {
        _decoder.Shaper.Stop(_status.Commands);
        _limb.Hold();
    }

    private void Decide(long nowUs)
    {
        Decoder decoder = _decoder;
        InputStage stage = decoder.Stage;
        SignalPlan signal = decoder.Model.Signal;
        bool tested = _supervisor.Tested = stage.HopsToSettle == 0 && _watch.LimbHealth != LimbHealth.Starting;
        _watch.NoteLosses(stage.HopsToSettle == 0 ? stage.LostMask : 0, decoder.Model.Inputs.Losses);
        _supervisor.Impaired = stage.LostMask != 0;
        if (!_supervisor.Armed)
        {
            int periodUs = ArmsWithoutRest ? Supervisor.RestToArmUs : 1_000_000 * signal.HopSamples / signal.RateHz;

            // During a knock the estimates come from stand-ins, which say nothing of the wearer.
            _supervisor.Observe(ArmsWithoutRest || (!stage.Monitor.Knocked && decoder.Shaper.IsRest(decoder.Estimates)), periodUs);
            ArmsWithoutRest &= !tested;
            _routine?.OnHop(_sums!);
        }

        Enforce(nowUs, 0);
        _listenedMask = decoder.Model.Inputs.Losses.UsedMask & ~stage.LostMask;
        if (_supervisor.Armed && (stage.Monitor.Pauses || (_leadOffMask & _listenedMask) != 0 || nowUs >= _source.StaleAtUs))
        {
            Pause();
        }
        else if (_supervisor.Armed)
        {
            decoder.Shaper.Update(decoder.Estimates, _status.Commands);
            _gate.Command(_status.Commands, nowUs);
        }

        _status.Publish(_sums!, decoder.Estimates, decoder.Model.Shaping.Length, stage.Monitor.Conditions);
        _sums = null;
    }

    /// <summary>Brings the state up to date, and stops the limb unless that state lets the wearer drive it.</summary>
    private void Enforce(long nowUs, int stalledMs)
    {
        bool opening = _panel.Gesture >= Gesture.Hold;
        _supervisor.Overridden = opening || _status.Routine != RoutinePhase.Idle;
        _supervisor.Update(_watch.Causes(nowUs, stalledMs), _watch.LimbHealth);
        if (!_supervisor.Armed)
        {
            _decoder.Shaper.Stop(_status.Commands);
            _gate.HoldOrNudge(opening, mayJog: (_status.Faults & FaultWatch.Immobilising) == 0, nowUs);
        }

        Schedule(Chores.Limb);
    }
}
