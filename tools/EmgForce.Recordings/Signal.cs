namespace EmgForce.Recordings;

public enum SignalRole
{
    Other,
    Emg,
    Imu,
    Target,
    Time,
    Counter,
}

/// <summary>Evenly spaced, finite samples in the file's own unit, which is empty where the file names none.</summary>
public sealed record Signal(string Label, SignalRole Role, string Unit, double RateHz, float[] Samples)
{
    public double Seconds => Samples.Length / RateHz;
}
