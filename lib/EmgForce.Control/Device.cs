using System;
using EmgForce.Control.Calibration;
using EmgForce.Control.Native;
using EmgForce.Control.Panel;
using EmgForce.Control.Safety;
using EmgForce.Control.Storage;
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

    /// <summary>Filtering is the longest slice, so it does not start this close to a frame.</summary>
    private const int SliceLeadUs = 380;
    private const int CollectUs = 250_000;
    private const int CollectMarginUs = 1200;

    private readonly IClock _clock;
    private readonly ICollector? _collector;
    private readonly HopSource _source;
    private readonly NativeKernel? _kernel;
    private readonly ControlPanel _panel;
    private readonly Supervisor _supervisor;
    private readonly FaultWatch _watch;
    private readonly LimbGate _gate;
    private readonly DeviceStatus _status = new();
    private readonly LoadMeter _load;
    private readonly ILimb _limb;
    private readonly IImu? _imu;
    private Routine? _routine;
    private Model? _installed;
    private Decoder _decoder;
    private HopSums? _sums;
    private Chores _chores;
    private long _choresAtUs;
    private long _tickAtUs;
    private long _collectAtUs;
    private int _stalledMs;

    /// <summary>The channels that the last decision relied on.</summary>
    private int _listenedMask;
    private int _leadOffMask;
    private bool _onBench;
    private bool _idle;
    private bool _decoding;
    private bool _served;
    private bool _imuBlocks;
    private bool _imuInDoubt;

    /// <summary>The link, if there is one.</summary>
    public IDeviceService? Service;

    /// <summary>For playing a recording, which need not begin at rest: arms once, as soon as the filters settle.</summary>
    public bool ArmsWithoutRest;

    public Device(BoardSetup board, IHardware hardware)
    {
        Board = board;
        _clock = hardware.Clock;
        _collector = hardware as ICollector;
        Accelerator = board.Profile == RuntimeProfile.Accelerated ? hardware as IAccelerator : null;
        _kernel = Accelerator == null ? null : new NativeKernel(Accelerator);
        _load = _status.Load;
        _panel = new ControlPanel(board.Panel, hardware, _status, Accelerator);
        _limb = Limbs.Open(board.Limb, hardware, buffered: Accelerator != null);
        _imu = Imus.Open(board.Imu, hardware);
        FrontEnd = board.FrontEnd.Open(hardware);
        _source = Accelerator == null
            ? new PolledHopSource(FrontEnd, _status)
            : new NativeHopSource(Accelerator, FrontEnd, _clock, _status);
        _supervisor = new Supervisor(_status);
        _watch = new FaultWatch(_source, FrontEnd, _limb, _panel, Log);
        _gate = new LimbGate(_limb, board.Limb);
        _decoder = Run(null, InputMode.Electrodes);
    }

    /// <summary>What comes before the next decision, the most urgent first. The tick that reads the panel has no flag.</summary>
    [Flags]
    private enum Chores
    {
        None = 0,
        Supervise = 1,
        Limb = 2,
        Decide = 4,
        Imu = 8,
        Link = 16,
    }

    public BoardSetup Board { get; }

    public IAccelerator? Accelerator { get; }

    public DeviceStatus Status => _status;

    public Ads1299Driver FrontEnd { get; }

    public IImu? Imu => _imu;

    public ILimb Limb => _limb;

    public FaultLog Log { get; } = new();

    public Model Running => _decoder.Model;

    /// <summary>Once idle, there is nothing to do before this time, bar a new frame or the link.</summary>
    public long WakeAtUs => _source.WakeAtUs < _tickAtUs ? _source.WakeAtUs : _tickAtUs;

    /// <summary>Returns false when there was nothing to do.</summary>
    public bool Step()
    {
        long nowUs = _clock.NowUs();
        if (nowUs > _load.RecordAtUs)
        {
            _load.Review(nowUs);
        }

        _load.RecordAtUs = nowUs + _load.WorstUs;
        bool read;
        if (_idle)
        {
            _idle = false;
            read = _source.Poll(nowUs, idle: true);
        }
        else
        {
            read = nowUs >= _source.PollAtUs && _source.Poll(nowUs, idle: false);
        }

        if (nowUs >= _choresAtUs)
        {
            DoChore(nowUs);
        }
        else if (_decoding)
        {
            if (_decoder.Step())
            {
                _decoding = false;
                Schedule(Chores.Decide);
            }
        }
        else if (_source.WaitingHops > 0 && nowUs + SliceLeadUs < _source.PollAtUs)
        {
            if ((_sums = _source.Step(Service)) != null)
            {
                Schedule(Chores.Imu);
            }
        }
        else
        {
            _served = true;
            return !(_idle = Service == null || !Service.Step(nowUs)) || (read ? CollectIfDue(nowUs) : _load.Rest(nowUs));
        }

        return true;
    }

    public void Stop()
    {
        _status.Stopped = true;
        _routine?.Cancel();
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
        Stop();
        _decoder = Run(null, input);
        _onBench = true;
        Enforce(_clock.NowUs(), 0);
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

    internal void EnableRecalibration(ModelStore models) =>
        _routine = new Routine(this, models, _gate, _panel.Indicator, _watch, _clock);

    private Decoder Run(Model? model, InputMode input)
    {
        model ??= UntrainedPipeline.For(Board.FrontEnd);
        _source.Start(model.Signal, input);
        _watch.NoteLosses(0, model.Inputs.Losses);
        _supervisor.Tested = _onBench = _decoding = false;
        _chores &= ~Chores.Decide;
        _leadOffMask = 0;
        _sums = null;
        _load.Restart();
        Array.Clear(_status.Estimates, 0, Model.MaxDofs);
        Array.Clear(_status.Conditions, 0, SignalPlan.MaxChannels);
        return _kernel == null ? new Decoder(model) : new NativeDecoder(model, _kernel);
    }

    /// <summary>For a step that had nothing to do but read a frame, and so has most of a period to spare. Returns true.</summary>
    private bool CollectIfDue(long nowUs)
    {
        if (nowUs >= _collectAtUs && nowUs < _source.PollAtUs - CollectMarginUs)
        {
            _collectAtUs = nowUs + CollectUs;
            _collector?.Collect();
        }

        return true;
    }

    private void Schedule(Chores chore)
    {
        _chores |= chore;
        _choresAtUs = 0;
    }

    private void DoChore(long nowUs)
    {
        // The lowest flag, unless the tick is due.
        Chores chore = nowUs >= _tickAtUs ? Chores.None : (Chores)((int)_chores & -(int)_chores);
        _chores ^= chore;
        switch (chore)
        {
            case Chores.None:
                Tick(nowUs);
                if (_kernel != null)
                {
                    // With the accelerator, steps are dearer than their length.
                    _chores ^= Chores.Supervise;
                    Supervise(nowUs);
                }

                break;
            case Chores.Supervise:
                Supervise(nowUs);
                break;
            case Chores.Limb:
                _chores |= _limb.Step(nowUs) ? Chores.Limb : Chores.None;
                break;
            case Chores.Decide:
                Decide(nowUs);
                break;
            case Chores.Imu:
                StepImu(nowUs);
                break;
            default:
                _ = Service != null && Service.Step(nowUs);
                break;
        }

        _choresAtUs = _chores == Chores.None ? _tickAtUs : 0;
    }

    private void Tick(long nowUs)
    {
        long pausedUs = nowUs - _tickAtUs + TickUs;
        _tickAtUs = nowUs + TickUs;

        // Flash writes stall the loop too, but only while it is disarmed.
        _stalledMs = pausedUs > StallUs && _supervisor.Armed ? (int)(pausedUs / 1000) : _stalledMs;
        _panel.Tick(healthy: pausedUs <= StallUs);

        // The link gets a turn even from a loop that is never idle.
        _chores |= _served ? Chores.Supervise : Chores.Supervise | Chores.Link;
        _served = false;
    }

    private void Supervise(long nowUs)
    {
        Enforce(nowUs, _stalledMs);
        if (_stalledMs > 0)
        {
            _imuBlocks = true;
            _stalledMs = 0;
        }

        if (_imuInDoubt)
        {
            _chores |= Chores.Imu;
        }

        if (FrontEnd.State != FrontEndState.Running)
        {
            // Without hops to pace it, the IMU must still start, so that the self-test can report on it.
            _chores |= Chores.Imu;
        }
        else if (((_leadOffMask = _source.LeadOffMask) & _listenedMask) != 0 && _supervisor.Armed)
        {
            // A slow pipeline would take too long to say what a lifted electrode means, so the limb waits for it.
            Pause();
        }

        _chores = _limb.Step(nowUs) ? _chores : _chores & ~Chores.Limb;
        if (((int)_panel.Gesture | (int)_status.Routine) != 0)
        {
            Gesture gesture = _panel.TakeGesture();
            _routine?.Tick(gesture, nowUs);
            if (gesture == Gesture.DoubleClick)
            {
                Arm();
            }
        }
    }

    private void StepImu(long nowUs)
    {
        // A stuck I2C bus blocks for a second. After one such stall, looking for the IMU waits until the limb is disarmed.
        if (_imu != null && !(_imuBlocks && _supervisor.Armed && _imu.State == ImuState.Missing) && _imu.Step(nowUs))
        {
            if (_kernel == null)
            {
                Schedule(Chores.Imu);
                return;
            }

            // No frame waits on this step, and each further one would cost more than a read.
            while (_imu.Step(nowUs))
            {
            }
        }

        if (_imu != null && (_imuInDoubt || _imu.MissedOne))
        {
            SettleImuDoubt(_imu, nowUs);
        }

        if (_sums != null && !_decoding)
        {
            _decoder.Begin(_sums, _imu != null && _imu.State == ImuState.Running ? _imu.Reading : null);
            _decoding = true;
        }
    }

    /// <summary>Two long hops would be too slow, so a failed read is retried at the next tick, and a loss takes effect at once.</summary>
    private void SettleImuDoubt(IImu imu, long nowUs)
    {
        _imuInDoubt = imu.MissedOne;
        if (imu.State == ImuState.Missing && (_listenedMask & LossPlan.ImuBit) != 0 && _supervisor.Armed)
        {
            _watch.NoteLosses(_decoder.Stage.LostMask | LossPlan.ImuBit, _decoder.Model.Inputs.Losses);
            _supervisor.Impaired = true;
            Enforce(nowUs, 0);
        }
    }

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
        _supervisor.Impaired = stage.LostMask != 0 || _watch.LimbHealth == LimbHealth.Warm;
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
        _supervisor.Update(_watch.Causes(nowUs, stalledMs));
        if (!_supervisor.Armed)
        {
            _decoder.Shaper.Stop(_status.Commands);
            _gate.HoldOrNudge(opening, mayJog: (_status.Faults & FaultWatch.Immobilising) == 0, nowUs);
        }

        Schedule(Chores.Limb);
    }
}
