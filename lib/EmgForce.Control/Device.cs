using System;
using EmgForce.Control.Calibration;
using EmgForce.Control.Native;
using EmgForce.Control.Panel;
using EmgForce.Control.Safety;
using EmgForce.Control.Sampling;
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
public sealed partial class Device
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
    private readonly bool _limbReports;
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
    internal IDeviceService? Service;

    /// <summary>For playing a recording, which need not begin at rest: arms once, as soon as the filters settle.</summary>
    internal bool ArmsWithoutRest;

    internal Device(BoardSetup board, IHardware hardware)
    {
        Board = board;
        _clock = hardware.Clock;
        _collector = hardware as ICollector;
        Accelerator = board.Profile == RuntimeProfile.Accelerated ? hardware as IAccelerator : null;
        _kernel = Accelerator == null ? null : new NativeKernel(Accelerator);
        _load = _status.Load;
        _panel = new ControlPanel(board.Panel, hardware, _status, Accelerator);
        _limb = Limbs.Open(board.Limb, hardware, buffered: Accelerator != null);
        _limbReports = board.Limb.Kind is not (ActuatorKind.Servo or ActuatorKind.HBridge);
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

    /// <summary>Null unless the accelerated profile runs, which takes both the runtime and a description that asks for it.</summary>
    internal IAccelerator? Accelerator { get; }

    public DeviceStatus Status => _status;

    internal Ads1299Driver FrontEnd { get; }

    internal IImu? Imu => _imu;

    internal ILimb Limb => _limb;

    internal FaultLog Log { get; } = new();

    /// <summary>The faults whose cause is present now, which a latched one's need not be.</summary>
    internal int Causes => _watch.Present;

    /// <summary>What runs now: the installed model or, without one or on the bench, the board's untrained pipeline.</summary>
    internal Model Running => _decoder.Model;

    /// <summary>Once idle, there is nothing to do before this time, bar a new frame or the link.</summary>
    public long WakeAtUs => _source.WakeAtUs < _tickAtUs ? _source.WakeAtUs : _tickAtUs;

    /// <summary>Holds the limb, and keeps it from arming until <see cref="Arm"/>.</summary>
    public void Stop()
    {
        _status.Stopped = true;
        _routine?.Cancel();
        _gate.CancelJog();
        Enforce(_clock.NowUs(), 0);
    }

    /// <summary>
    /// Undoes <see cref="Stop"/> and <see cref="Bench"/>, and clears latches whose cause is gone. Arming still waits for
    /// rest.
    /// </summary>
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

    /// <summary>Stops, and restarts the front end on all the board's channels at its own rate, with this input.</summary>
    internal void Bench(InputMode input)
    {
        Stop();
        _decoder = Run(null, input);
        _onBench = true;
        Enforce(_clock.NowUs(), 0);
    }

    /// <summary>Moves one DoF slowly for a moment. Refused unless stopped and free of stop, battery and actuator faults.</summary>
    internal bool Jog(int dof, bool positive) =>
        _status.Stopped && (_status.Faults & FaultWatch.Immobilising) == 0 && _gate.Jog(dof, positive, _clock.NowUs());

    /// <summary>Swaps the model, or removes it. Only while stopped or booting: it allocates and restarts the front end.</summary>
    /// <param name="model">One that fits the board.</param>
    /// <param name="limbDofs">For each of its outputs, the limb's DoF that it drives, or -1.</param>
    internal void Install(Model? model, int[] limbDofs)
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
}
