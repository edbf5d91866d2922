namespace EmgForce.Recordings.Formats.OpenSignals;

/// <summary>The names that OpenSignals gives sensors, such as EMG, EMGBITREV, XYZ and RAW.</summary>
internal static class SensorType
{
    /// <summary>Null for an input whose sensor the user did not choose.</summary>
    public static SignalRole? Role(string sensor)
    {
        bool Has(params string[] parts) => parts.Any(part => sensor.Contains(part, StringComparison.OrdinalIgnoreCase));
        return Has("EMG") ? SignalRole.Emg
            : Has("ACC", "XYZ", "GYR", "MAG") ? SignalRole.Imu
            : Has("FSR", "FORCE", "LOAD", "GON", "DYN") ? SignalRole.Target
            : sensor.Length == 0 || Has("RAW", "CUSTOM", "UNKNOWN") ? null : SignalRole.Other;
    }
}
