using EmgForce.Devices.Actuators;
using EmgForce.Dsp;
using EmgForce.Models;

namespace EmgForce.Control;

public enum ControllerState
{
    Settling,
    Active,
}

/// <summary>Frames in, commands out. Call <see cref="Step"/> without pause; each call does one bounded piece.</summary>
public sealed class Controller
{
    private readonly IHopSource _source;
    private readonly IActuator _actuator;
    private readonly FeatureBank _features;
    private readonly IRegression _regression;
    private readonly Shaper _shaper;
    private readonly int[] _inputs;
    private readonly int _periodUs;
    private Phase _phase;
    private int _dof;

    /// <summary>Per DoF, on the scale of <see cref="Effort"/>. Valid whenever <see cref="Decisions"/> has just changed.</summary>
    public readonly int[] Estimates;
    public readonly int[] Commands;
    public ControllerState State;
    public int Decisions;

    /// <summary>The index of the newest sample behind the last decision.</summary>
    public int LastSample;

    public Controller(Model model, IHopSource source, IMatrixKernel kernel, IActuator actuator)
    {
        _source = source;
        _actuator = actuator;
        _inputs = new int[model.Regressor.InputCount];
        Estimates = new int[model.Shaping.Length];
        Commands = new int[model.Shaping.Length];
        _features = new FeatureBank(model.Features, model.Signal.Channels, model.Scaling, model.SettleHops);
        _regression = model.Regressor.Bind(_inputs, Estimates, kernel);
        _shaper = new Shaper(model.Shaping);
        _periodUs = 1_000_000 * model.Signal.HopSamples / model.Signal.RateHz;
        source.Start(model.Signal);
    }

    private enum Phase
    {
        Features,
        Regression,
        Shaping,
        Output,
    }

    /// <summary>Returns false when there was nothing to do.</summary>
    public bool Step()
    {
        if (_source.Step())
        {
            return true;
        }

        switch (_phase)
        {
            case Phase.Features:
                return StepFeatures();
            case Phase.Regression:
                _phase = _regression.Step() ? Phase.Shaping : _phase;
                break;
            case Phase.Shaping:
                Decide();
                _phase = Phase.Output;
                break;
            default:
                _actuator.Drive(_dof, Commands[_dof], _periodUs);
                _dof = (_dof + 1) % Commands.Length;
                _phase = _dof == 0 ? Phase.Features : _phase;
                break;
        }

        return true;
    }

    private bool StepFeatures()
    {
        HopSums? sums = _source.Peek();
        if (sums != null && _features.Step(sums, _inputs))
        {
            LastSample = sums.LastSample;
            _source.Release();
            _phase = Phase.Regression;
        }

        return sums != null;
    }

    private void Decide()
    {
        State = _features.HopsToSettle > 0 ? ControllerState.Settling : ControllerState.Active;
        if (State == ControllerState.Active)
        {
            _shaper.Update(Estimates, Commands);
        }
        else
        {
            _shaper.Stop(Commands);
        }

        Decisions++;
    }
}
