using System;
using EmgForce.Control.Panel;
using EmgForce.Control.Safety;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Devices.Buses;
using EmgForce.Devices.Imu;
using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control;

/// <summary>
/// The whole controller. Call <see cref="Step"/> without pause: each call serves the front end and then does one
/// bounded piece of the most urgent work, which is safety, then the limb, then the next decision, then the link.
/// </summary>
public sealed class Device : IDevice
{
    private const int TickUs = 25_000;

    /// <summary>A pause this long is a fault. It is just short of the external watchdog's 150 ms.</summary>
    private const int StallUs = 140_000;

    private readonly IClock _clock;
    private readonly HopSource _source;
    private readonly IMatrixKernel _kernel = new ManagedKernel();
    private readonly ControlPanel _panel;
    private readonly Supervisor _supervisor;
    private readonly FaultWatch _watch;
    private readonly LimbGate _gate;
    private readonly DeviceStatus _status = new();
    private readonly LoadMeter _load;
    private readonly ILimb _limb;
    private readonly IImu? _imu;
    private Model? _installed;
    private Decoder _decoder;
    private HopSums? _sums;
    private long _tickAtUs;
    private bool _onBench;
    private bool _idle;
    private bool _estimated;
    private bool _limbBusy;
    private bool _imuBusy;
    private bool _imuBlocks;
    private bool _serviceDue;

    /// <summary>The link, if there is one.</summary>
    public IDeviceService? Service;

    /// <summary>For playing a recording, which need not begin at rest: arms once, as soon as the filters settle.</summary>
    public bool ArmsWithoutRest;

    public Device(BoardSetup board, IHardware hardware)
    {
        Board = board;
        _clock = hardware.Clock;
        _load = _status.Load;
        _panel = new ControlPanel(board.Panel, hardware, _status);
        _limb = Limbs.Open(board.Limb, hardware);
        _imu = Imus.Open(board.Imu, hardware);
        FrontEnd = board.FrontEnd.Open(hardware);
        _source = new PolledHopSource(FrontEnd, _clock, _status);
        _supervisor = new Supervisor(_status);
        _watch = new FaultWatch(_source, FrontEnd, _limb, _panel, Log);
        _gate = new LimbGate(_limb, board.Limb);
        _decoder = Run(null, InputMode.Electrodes);
    }

    public BoardSetup Board { get; }

    public DeviceStatus Status => _status;

    public Ads1299Driver FrontEnd { get; }

    public IImu? Imu => _imu;

    public ILimb Limb => _limb;

    public FaultLog Log { get; } = new();

    public Model Running => _decoder.Model;

    /// <summary>Once idle, there is nothing to do before this time, bar a new frame or the link.</summary>
    public long WakeAtUs => FrontEnd.State == FrontEndState.Starting && FrontEnd.WakeAtUs < _tickAtUs ? FrontEnd.WakeAtUs : _tickAtUs;

    /// <summary>Returns false when there was nothing to do.</summary>
    public bool Step()
    {
        long nowUs = _clock.NowUs();
        _load.Lap(nowUs);
        if (nowUs >= _source.PollAtUs || _idle)
        {
            _idle = false;
            _source.Poll(nowUs);
        }

        if (nowUs >= _tickAtUs)
        {
            Tick(nowUs);
        }
        else if (_limbBusy)
        {
            _limbBusy = _limb.Step(nowUs);
        }
        else if (_imuBusy)
        {
            StepImu(nowUs);
        }
        else if (_serviceDue)
        {
            _serviceDue = false;
            Service!.Step(nowUs);
        }
        else if (_decoder.Busy)
        {
            _estimated = _decoder.Step();
        }
        else if (_estimated)
        {
            _estimated = false;
            Decide(nowUs);
        }
        else if (_source.WaitingHops > 0)
        {
            _imuBusy = (_sums = _source.Step(Service)) != null;
        }
        else
        {
            return !(_idle = Service == null || !Service.Step(nowUs)) || _load.Rest(nowUs);
        }

        return true;
    }

    public void Stop()
    {
        _status.Stopped = true;
        _gate.CancelJog();
        Enforce(_clock.NowUs(), 0);
    }

    public void Arm()
    {
        _gate.CancelJog();
        _supervisor.Release();
        if (_onBench)
        {
            _decoder = Run(_installed, InputMode.Electrodes);
        }

        Enforce(_clock.NowUs(), 0);
    }

    public void Bench(InputMode input)
    {
        _decoder = Run(null, input);
        _onBench = true;
        Stop();
    }

    public bool Jog(int dof, bool positive) =>
        _status.Stopped && (_status.Faults & FaultWatch.Immobilising) == 0 && _gate.Jog(dof, positive, _clock.NowUs());

    public void Install(Model? model, int[] limbDofs)
    {
        _installed = model;
        _gate.LimbDofs = limbDofs;
        _supervisor.HasModel = model != null;
        _decoder = Run(model, InputMode.Electrodes);
        Enforce(_clock.NowUs(), 0);
    }

    private Decoder Run(Model? model, InputMode input)
    {
        model ??= UntrainedPipeline.For(Board.FrontEnd);
        _source.Start(model.Signal, input);
        _watch.NoteLosses(0, model.Inputs.Losses);
        _supervisor.Tested = _onBench = _estimated = false;
        _sums = null;
        _load.Restart();
        Array.Clear(_status.Estimates, 0, Model.MaxDofs);
        Array.Clear(_status.Conditions, 0, SignalPlan.MaxChannels);
        return new Decoder(model, _kernel);
    }

    private void Tick(long nowUs)
    {
        long pausedUs = nowUs - _tickAtUs + TickUs;
        bool stalled = pausedUs > StallUs;
        _tickAtUs = nowUs + TickUs;
        _imuBlocks |= stalled && _supervisor.Armed;
        _panel.Tick(healthy: !stalled);
        if (_panel.Gesture == Gesture.DoubleClick)
        {
            _panel.Gesture = Gesture.None;
            Arm();
        }

        // Flash writes stall the loop too, but only while it is disarmed.
        Enforce(nowUs, stalled && _supervisor.Armed ? (int)(pausedUs / 1000) : 0);
        _serviceDue = Service != null;

        // Without hops to pace it, the IMU must still start, so that the self-test can report on it.
        _imuBusy |= FrontEnd.State != FrontEndState.Running;
    }

    private void StepImu(long nowUs)
    {
        // A stuck I2C bus blocks for a second. After one such stall, looking for the IMU waits until the limb is disarmed.
        _imuBusy = _imu != null && !(_supervisor.Armed && _imuBlocks && _imu.State == ImuState.Missing) && _imu.Step(nowUs);
        if (!_imuBusy && _sums != null && !_decoder.Busy && !_estimated)
        {
            _decoder.Begin(_sums, _imu != null && _imu.State == ImuState.Running ? _imu.Reading : null);
        }
    }

    private void Decide(long nowUs)
    {
        Decoder decoder = _decoder;
        InputStage stage = decoder.Stage;
        SignalPlan signal = decoder.Model.Signal;
        bool tested = _supervisor.Tested = stage.HopsToSettle == 0 && _watch.LimbHealth != LimbHealth.Starting;
        _watch.NoteLosses(stage.HopsToSettle == 0 ? stage.LostMask : 0, decoder.Model.Inputs.Losses);
        _supervisor.Impaired = stage.LostMask != 0 || _watch.LimbHealth == LimbHealth.Warm;
        if (!_supervisor.Armed)
        {
            int periodUs = ArmsWithoutRest ? Supervisor.RestToArmUs : 1_000_000 * signal.HopSamples / signal.RateHz;

            // During a knock the estimates come from stand-ins, which say nothing of the wearer.
            _supervisor.Observe(ArmsWithoutRest || (!stage.Monitor.Knocked && decoder.Shaper.IsRest(decoder.Estimates)), periodUs);
            ArmsWithoutRest &= !tested;
        }

        Enforce(nowUs, 0);
        if (stage.Monitor.Knocked && _supervisor.Armed)
        {
            decoder.Shaper.Stop(_status.Commands);
            _limb.Hold();
        }
        else if (_supervisor.Armed)
        {
            decoder.Shaper.Update(decoder.Estimates, _status.Commands);
            _gate.Command(_status.Commands, nowUs);
        }

        _status.Publish(_sums!, decoder.Estimates, stage.Monitor.Conditions);
        _sums = null;
    }

    /// <summary>Brings the state up to date, and stops the limb unless that state lets the wearer drive it.</summary>
    private void Enforce(long nowUs, int stalledMs)
    {
        bool opening = _panel.Gesture == Gesture.Hold;
        _supervisor.Overridden = opening;
        _supervisor.Update(_watch.Causes(nowUs, stalledMs));
        if (!_supervisor.Armed)
        {
            _decoder.Shaper.Stop(_status.Commands);
            _gate.HoldOrNudge(opening, mayJog: (_status.Faults & FaultWatch.Immobilising) == 0, nowUs);
        }

        _limbBusy = true;
    }
}
