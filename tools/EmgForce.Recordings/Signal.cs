namespace EmgForce.Recordings;

internal enum SignalRole
{
    Other,
    Emg,
    Imu,
    Target,
    Time,
    Counter,
}

/// <summary>Evenly spaced, finite samples in the file's own unit, which is empty where the file names none.</summary>
/// <remarks>An unused column of text keeps its place, with no samples. EMG, IMU and targets always have some.</remarks>
internal sealed record Signal(string Label, SignalRole Role, string Unit, double RateHz, float[] Samples)
{
    public double Seconds => Samples.Length / RateHz;

    /// <summary>Why a signal that has numbers was not read. It is an error only once the signal has a use.</summary>
    internal string? Fault { get; init; }
}
