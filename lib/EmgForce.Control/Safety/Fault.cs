namespace EmgForce.Control.Safety;

/// <summary>Numbered as the LED blinks them. A set of faults is a mask with bit n for fault n.</summary>
public enum Fault
{
    None = 0,

    /// <summary>Channels are lost that the model cannot do without.</summary>
    Electrodes = 1,
    BatteryEmpty = 2,
    StopPressed = 3,
    ActuatorOverheated = 4,
    ActuatorSilent = 5,
    ActuatorError = 6,

    /// <summary>The front end did not start, fell silent, or sends frames that are not framed.</summary>
    FrontEnd = 7,
    FramesLost = 8,

    /// <summary>The model needs the IMU, and it does not answer.</summary>
    Imu = 9,
    LoopOverrun = 10,

    /// <summary>The firmware failed with an exception, and has restarted.</summary>
    Crash = 11,

    /// <summary>The button is still down after a whole release. It may be stuck.</summary>
    Button = 12,
}
