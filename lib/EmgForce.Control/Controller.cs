using System;
using EmgForce.Control.Commands;
using EmgForce.Control.Safety;
using EmgForce.Control.Sampling;
using EmgForce.Devices.Actuators;
using EmgForce.Devices.Ads1299;
using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control;

/// <summary>Takes in a hop's sums while the wearer does not drive, as recalibration does.</summary>
internal interface IHopListener
{
    void OnHop(HopSums sums);
}

/// <summary>Carries each decision from the decoder through the command stages to the arbiter, and tells it of faults.</summary>
internal sealed class Controller
{
    public Decoder Decoder;
    public IHopListener? Listener;
    public bool OnBench;

    /// <summary>For playing a recording, which need not begin at rest: arms once, as soon as the filters settle.</summary>
    public bool ArmsWithoutRest;

    private readonly DeviceParts _parts;
    private readonly DeviceStatus _status;
    private readonly HopSource _source;
    private readonly FaultWatch _watch;
    private readonly Supervisor _supervisor;
    private readonly MotionArbiter _arbiter;
    private Model? _installed;
    private CommandChain _stages;
    private int _positionMask;
    private bool _settled;

    /// <summary>The sources that the last decision relied on.</summary>
    private int _listenedMask;
    private int _leadOffMask;

    /// <summary>A loss that came after the decision under way had taken its inputs, and which that decision must not undo.</summary>
    private int _newlyLostMask;

    public Controller(DeviceParts parts, FaultWatch watch, Supervisor supervisor, MotionArbiter arbiter)
    {
        _parts = parts;
        _status = parts.Status;
        _source = parts.Source;
        _watch = watch;
        _supervisor = supervisor;
        _arbiter = arbiter;
        Decoder = Start(null, InputMode.Electrodes);
        _stages = parts.StagesFor(Decoder);
    }

    public void Install(Model? model, int[] limbDofs)
    {
        _installed = model;
        _positionMask = _parts.Board.Limb.PositionMask(limbDofs);
        _arbiter.UseModel(model == null ? null : limbDofs);
        LeaveBench();
    }

    public void Bench(InputMode input)
    {
        Run(null, input);
        OnBench = true;
    }

    public void LeaveBench()
    {
        Run(_installed, InputMode.Electrodes);
        OnBench = false;
    }

    /// <summary>Call it when the decoder has made its estimates from these sums.</summary>
    public void Decide(HopSums sums, long nowUs)
    {
        Decoder decoder = Decoder;
        InputStage inputs = decoder.Stage;
        LossPlan losses = decoder.Model.Inputs.Losses;
        int lostMask = inputs.LostMask | _newlyLostMask;
        _newlyLostMask = 0;
        _settled = inputs.HopsToSettle == 0 && _watch.LimbHealth != LimbHealth.Starting;
        _listenedMask = losses.UsedMask & ~lostMask;
        bool lossesChanged = _watch.NoteLosses(inputs.HopsToSettle == 0 ? lostMask : 0, losses);
        if (!_status.IsArmed)
        {
            CountRest(decoder);
        }

        if (!_status.IsArmed || !_settled || lossesChanged || _watch.HasNews)
        {
            Enforce(nowUs);
        }

        if (_status.IsArmed)
        {
            HoldReason pause = (_leadOffMask & _listenedMask) != 0 ? HoldReason.LeadOff
                : nowUs >= _source.StaleAtUs ? HoldReason.LateSamples
                : _stages.Run(decoder.Estimates, _status.Commands);
            if (pause == HoldReason.None)
            {
                _arbiter.Drive(_status.Commands, nowUs);
            }
            else
            {
                Pause(pause);
            }
        }

        _status.Publish(sums, decoder.Estimates, decoder.Model.Shaping.Length, inputs.Monitor.Conditions);
    }

    /// <summary>Gathers the faults, and has the arbiter act on them.</summary>
    public void Enforce(long nowUs)
    {
        FaultWatch watch = _watch;
        _supervisor.Update(watch.Causes(nowUs));
        if (!_arbiter.Update(_settled && !watch.Recovering, watch.Impaired, nowUs))
        {
            _stages.Stop(_status.Commands);
        }
    }

    /// <summary>A slow pipeline would take too long to say what a lifted electrode means, so the limb waits for it.</summary>
    public void CheckContact()
    {
        _leadOffMask = _source.LeadOffMask;
        if ((_leadOffMask & _listenedMask) != 0 && _status.IsArmed)
        {
            Pause(HoldReason.LeadOff);
        }
    }

    /// <summary>The loss of the IMU takes effect at once, and not with the decision that first lacks it.</summary>
    public void NoteImuLost(long nowUs)
    {
        if ((_listenedMask & LossPlan.ImuBit) != 0 && _status.IsArmed)
        {
            _newlyLostMask = LossPlan.ImuBit;
            _watch.NoteLosses(Decoder.Stage.LostMask | LossPlan.ImuBit, Decoder.Model.Inputs.Losses);
            Enforce(nowUs);
        }
    }

    private void CountRest(Decoder decoder)
    {
        if (ArmsWithoutRest)
        {
            _arbiter.CountRest(true, MotionArbiter.RestToArmUs);
            ArmsWithoutRest = !_settled;
            return;
        }

        // During a knock the estimates come from stand-ins, which say nothing of the wearer.
        SignalPlan signal = decoder.Model.Signal;
        bool atRest = !decoder.Stage.Monitor.Knocked && _stages.IsRest(decoder.Estimates);
        _arbiter.CountRest(atRest, 1_000_000 * signal.HopSamples / signal.RateHz);
    }

    private void Pause(HoldReason reason)
    {
        _stages.Stop(_status.Commands);
        _arbiter.Pause(reason);
    }

    private void Run(Model? model, InputMode input)
    {
        Decoder = Start(model, input);
        _stages = _parts.StagesFor(Decoder);
        _stages.UsePositions(_positionMask);
    }

    private Decoder Start(Model? model, InputMode input)
    {
        model ??= UntrainedPipeline.For(_parts.Board.FrontEnd);
        _source.Start(model.Signal, input);
        _watch.NoteLosses(0, model.Inputs.Losses);
        _settled = false;
        _leadOffMask = 0;
        _status.Load.Restart();
        Array.Clear(_status.Estimates, 0, Model.MaxDofs);
        Array.Clear(_status.Conditions, 0, SignalPlan.MaxChannels);
        Decoder decoder = _parts.DecoderFor(model);
        _status.Cuff = decoder.Cuff;
        return decoder;
    }
}
