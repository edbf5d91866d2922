namespace EmgForce.Control.Calibration.Learning;

/// <summary>One stage of an <see cref="Adaptation"/>.</summary>
internal interface IJob
{
    /// <summary>Does one bounded piece. Returns true when the stage is done, after which it is not called again.</summary>
    bool Step();
}
