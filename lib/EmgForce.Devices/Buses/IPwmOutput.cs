namespace EmgForce.Devices.Buses;

/// <summary>A PWM pin whose period was fixed when it was opened. It repeats the last pulse until told otherwise.</summary>
public interface IPwmOutput
{
    /// <summary>Sets the high time of each period; 0 keeps the pin low.</summary>
    void SetPulse(int widthUs);
}
