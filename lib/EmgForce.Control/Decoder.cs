using EmgForce.Control.Native;
using EmgForce.Dsp;
using EmgForce.Models;
using EmgForce.Models.Cuff;

namespace EmgForce.Control;

/// <summary>One model at work: a hop's sums in, estimates out, in bounded steps.</summary>
internal class Decoder
{
    private readonly IRegression _regression;
    private HopSums? _sums;
    private int[]? _imu;
    private bool _estimated;
    private bool _tracking;

    public readonly Model Model;
    public readonly InputStage Stage;

    /// <summary>Null for a model that takes every sound signal for intent.</summary>
    public readonly IntentMonitor? Intent;

    /// <summary>Null unless the electrodes are a ring.</summary>
    public readonly CuffTracker? Cuff;

    /// <summary>One per DoF, and then any gates.</summary>
    public readonly int[] Estimates;

    public Decoder(Model model, bool separateMuscles = false)
        : this(model, separateMuscles, null)
    {
    }

    protected Decoder(Model model, bool separateMuscles, NativeKernel? kernel)
    {
        Model = model;
        Cuff = separateMuscles ? null : CuffTracker.For(model);
        Stage = new InputStage(model.Signal, model.Inputs, kernel, Cuff?.Map);
        Estimates = new int[model.Regressor.OutputCount];
        _regression = kernel == null
            ? model.Regressor.Bind(Stage.Inputs, Estimates)
            : model.Regressor.BindWhole(Stage.Inputs, Estimates, kernel);
        Intent = model.Intent == null ? null : new IntentMonitor(model, Stage, kernel);
    }

    public void Begin(HopSums sums, int[]? imu)
    {
        _sums = sums;
        _imu = imu;
        _tracking = Cuff != null && Cuff.Observe(sums, IsMuscle(sums));
        if (!_tracking)
        {
            BeginIntent();
        }
    }

    /// <summary>Returns true when the estimates are new.</summary>
    public virtual bool Step()
    {
        if (_sums != null)
        {
            if (_tracking)
            {
                // The map changes only here, before a hop is taken in.
                _tracking = !Cuff!.Step();
                BeginIntent();
                return false;
            }

            if (Stage.Step(_sums, _imu))
            {
                _sums = null;
            }

            return false;
        }

        if (!_estimated)
        {
            bool done = _regression.Step();
            _estimated = done && Intent != null;
            return done && Intent == null;
        }

        _estimated = !Intent!.Step();
        return !_estimated;
    }

    private void BeginIntent() => Intent?.Begin(Cuff != null && Cuff.Map.IsMoved ? Cuff.Map.Nearest : _sums!);

    /// <summary>By the last hop's checks. A turned cuff often looks unfamiliar or clenched, so those do not count.</summary>
    private bool IsMuscle(HopSums sums) => !sums.AfterGap && (sums.LeadOffMask | Stage.HopsToSettle | Stage.Monitor.LostMask) == 0
        && !Stage.Monitor.Pauses && (Intent == null || Intent.Verdict != SignalClass.Interference);
}
