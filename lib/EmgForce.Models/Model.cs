using EmgForce.Dsp;
using EmgForce.Models.Cuff;

namespace EmgForce.Models;

/// <summary>The whole pipeline, from frames to commands, so that no two parts of it can disagree.</summary>
internal sealed class Model(SignalPlan signal, InputPlan inputs, Regressor regressor, DofShaping[] shaping, byte[] description)
{
    public const int MaxDofs = 6;

    /// <summary>An estimate and a gate per DoF, and the rest gate.</summary>
    public const int MaxOutputs = (2 * MaxDofs) + 1;

    public readonly SignalPlan Signal = signal;
    public readonly InputPlan Inputs = inputs;
    public readonly Regressor Regressor = regressor;
    public readonly DofShaping[] Shaping = shaping;

    /// <summary>UTF-8 JSON with names, units and origin, which only the desktop reads.</summary>
    public readonly byte[] Description = description;

    /// <summary>The kind of chip whose recordings it was trained on, as the driver numbers them; 0 for any other amplifier.</summary>
    public int Amplifier;

    /// <summary>What the rest gate, if the regressor has one, must reach before anything moves.</summary>
    public int RestLevel;

    /// <summary>Without them it cannot be adapted.</summary>
    public Patterns? Patterns;

    /// <summary>Without it, whatever passes the electrodes' checks is taken for intent.</summary>
    public IntentModel? Intent;

    /// <summary>Without it, a turned cuff is not looked for.</summary>
    public RingPlan? Ring;

    /// <summary>A copy with the parts that are given replaced. Derive a model only this way, so that no field is lost.</summary>
    public Model With(
        SignalPlan? signal = null, InputPlan? inputs = null, Regressor? regressor = null, DofShaping[]? shaping = null,
        byte[]? description = null, Patterns? patterns = null, IntentModel? intent = null) =>
        new(signal ?? Signal, inputs ?? Inputs, regressor ?? Regressor, shaping ?? Shaping, description ?? Description)
        {
            Amplifier = Amplifier,
            RestLevel = RestLevel,
            Patterns = patterns ?? Patterns,
            Intent = intent ?? Intent,
            Ring = Ring,
        };
}
