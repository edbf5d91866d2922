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
    private readonly IHopSource source;
    private readonly IActuator actuator;
    private readonly FeatureBank features;
    private readonly IRegression regression;
    private readonly Shaper shaper;
    private readonly int[] inputs;
    private readonly int periodUs;
    private Phase phase;
    private int dof;

    /// <summary>Per DoF, on the scale of <see cref="Effort"/>. Valid whenever <see cref="Decisions"/> has just changed.</summary>
    public readonly int[] Estimates;
    public readonly int[] Commands;
    public ControllerState State;
    public int Decisions;

    /// <summary>The index of the newest sample behind the last decision.</summary>
    public int LastSample;

    public Controller(Model model, IHopSource source, IMatrixKernel kernel, IActuator actuator)
    {
        this.source = source;
        this.actuator = actuator;
        inputs = new int[model.Regressor.InputCount];
        Estimates = new int[model.Shaping.Length];
        Commands = new int[model.Shaping.Length];
        features = new FeatureBank(model.Features, model.Signal.Channels, model.Scaling, model.SettleHops);
        regression = model.Regressor.Bind(inputs, Estimates, kernel);
        shaper = new Shaper(model.Shaping);
        periodUs = 1_000_000 * model.Signal.HopSamples / model.Signal.RateHz;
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
        if (source.Step())
        {
            return true;
        }

        switch (phase)
        {
            case Phase.Features:
                return StepFeatures();
            case Phase.Regression:
                phase = regression.Step() ? Phase.Shaping : phase;
                break;
            case Phase.Shaping:
                Decide();
                phase = Phase.Output;
                break;
            default:
                actuator.Drive(dof, Commands[dof], periodUs);
                dof = (dof + 1) % Commands.Length;
                phase = dof == 0 ? Phase.Features : phase;
                break;
        }

        return true;
    }

    private bool StepFeatures()
    {
        HopSums? sums = source.Peek();
        if (sums != null && features.Step(sums, inputs))
        {
            LastSample = sums.LastSample;
            source.Release();
            phase = Phase.Regression;
        }

        return sums != null;
    }

    private void Decide()
    {
        State = features.HopsToSettle > 0 ? ControllerState.Settling : ControllerState.Active;
        if (State == ControllerState.Active)
        {
            shaper.Update(Estimates, Commands);
        }
        else
        {
            shaper.Stop(Commands);
        }

        Decisions++;
    }
}
