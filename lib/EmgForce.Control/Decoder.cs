using EmgForce.Control.Native;
using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control;

/// <summary>One model at work: a hop's sums in, estimates out, in bounded steps.</summary>
internal class Decoder
{
    private readonly IRegression _regression;
    private HopSums? _sums;
    private int[]? _imu;
    private bool _estimated;

    public readonly Model Model;
    public readonly InputStage Stage;

    /// <summary>Null for a model that takes every sound signal for intent.</summary>
    public readonly IntentMonitor? Intent;

    /// <summary>One per DoF, and then any gates.</summary>
    public readonly int[] Estimates;

    public Decoder(Model model)
        : this(model, null)
    {
    }

    protected Decoder(Model model, NativeKernel? kernel)
    {
        Model = model;
        Stage = new InputStage(model.Signal, model.Inputs, kernel);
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
        Intent?.Begin(sums);
    }

    /// <summary>Returns true when the estimates are new.</summary>
    public virtual bool Step()
    {
        if (_sums != null)
        {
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
}
