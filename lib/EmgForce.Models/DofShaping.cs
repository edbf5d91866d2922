namespace EmgForce.Models;

/// <summary>How one DoF's estimate becomes its command. Levels are on the scale of <see cref="Effort"/>.</summary>
internal sealed class DofShaping(int startLevel, int stopLevel, int gain, int maxStep, int confidence = 0, int barredSign = 0)
{
    public const int GainOne = 256;

    /// <summary>An estimate of this size starts a motion.</summary>
    public readonly int StartLevel = startLevel;

    /// <summary>The motion lasts while the estimate is above this, and its speed is the excess times the gain.</summary>
    public readonly int StopLevel = stopLevel;
    public readonly int Gain = gain;

    /// <summary>The most that the command may change in one hop.</summary>
    public readonly int MaxStep = maxStep;

    /// <summary>What the DoF's gate, if the regressor has one, must reach in the estimate's direction to start a motion.</summary>
    public readonly int Confidence = confidence;

    /// <summary>-1 or 1 for a direction that training never showed, which is neither commanded nor cued; otherwise 0.</summary>
    public readonly int BarredSign = barredSign;
}
