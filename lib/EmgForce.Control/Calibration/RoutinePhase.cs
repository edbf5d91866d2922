namespace EmgForce.Control.Calibration;

/// <summary>Where the button's recalibration stands. Control is off in every phase but the first.</summary>
public enum RoutinePhase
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
