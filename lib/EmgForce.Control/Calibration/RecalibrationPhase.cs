namespace EmgForce.Control.Calibration;

/// <summary>Where the button's recalibration stands. Control is off unless it is idle.</summary>
internal enum RecalibrationPhase
{
    Idle,

    /// <summary>After the long press, waiting for the second.</summary>
    Warning,
    Settling,
    Showing,
    Computing,
    Saving,
    Undoing,

    /// <summary>The LED and the buzzer tell the outcome.</summary>
    Signalling,
}
