namespace EmgForce.Control.Calibration.Learning;

/// <summary>How an <see cref="Adaptation"/> ended. Only the first two come with a model.</summary>
internal enum Verdict
{
    /// <summary>The old model, fitted to where the electrodes now are and to how the motions now look.</summary>
    Adapted,

    /// <summary>A simple model, learned from nothing but this calibration.</summary>
    Built,

    /// <summary>Too little rest, or too few steady motions, to fit and to check.</summary>
    TooLittleData,

    /// <summary>The muscles were no more active during the motions than at rest.</summary>
    NoEffort,

    /// <summary>An electrode was off for much of the time, or far too weak or too strong.</summary>
    PoorSignal,

    /// <summary>The model does not say what its motions looked like, as when it was trained on efforts that never held still.</summary>
    NoPatterns,

    /// <summary>The old model did about as well on the data that was held out.</summary>
    NotBetter,

    /// <summary>Nothing fitted follows the motions well enough to move a limb.</summary>
    NotGoodEnough,
}
