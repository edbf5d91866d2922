namespace EmgForce.Control.Calibration;

/// <summary>How the last recalibration or undo ended. Only the first two outcomes change the model.</summary>
internal enum RecalibrationOutcome
{
    None,
    Improved,
    Undone,
    NotBetter,

    /// <summary>The muscles did nothing, or nothing that a model could follow.</summary>
    NotFollowed,
    PoorContact,

    /// <summary>By a press, a stop or a fault.</summary>
    Interrupted,

    /// <summary>There was a fault, no limb to show the motions or nothing to undo, or the model could not be stored.</summary>
    NotPossible,
}
