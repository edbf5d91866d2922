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

    /// <summary>The kind of chip whose recordings it was trained on, as the driver numbers them; 0 for any other amplifier.</summary>
    public int Amplifier;

    /// <summary>How many of the IMU's nine values it takes: 0, 6 or 9.</summary>
    public int ImuInputs;

    /// <summary>UTF-8 JSON with names, units and origin, which only the desktop reads.</summary>
    public readonly byte[] Description = description;
}
