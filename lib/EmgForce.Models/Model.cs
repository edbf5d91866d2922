using EmgForce.Dsp;

namespace EmgForce.Models;

/// <summary>The whole pipeline, from frames to commands, so that no two parts of it can disagree.</summary>
public sealed class Model(
    SignalPlan signal,
    int settleHops,
    Feature[] features,
    InputScaling scaling,
    Regressor regressor,
    DofShaping[] shaping,
    byte[] description)
{
    public const int MaxDofs = 6;

    public readonly SignalPlan Signal = signal;

    /// <summary>How many hops the filters and features need after a start.</summary>
    public readonly int SettleHops = settleHops;
    public readonly Feature[] Features = features;

    /// <summary>Inputs are ordered feature by feature, and within a feature by channel.</summary>
    public readonly InputScaling Scaling = scaling;
    public readonly Regressor Regressor = regressor;
    public readonly DofShaping[] Shaping = shaping;

    /// <summary>UTF-8 JSON with names, units and origin, which only the desktop reads.</summary>
    public readonly byte[] Description = description;
}
