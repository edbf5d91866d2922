namespace EmgForce.Recordings;

internal static class Units
{
    /// <summary>Volts in one of <paramref name="unit"/>, in any letter case; null when it is no voltage.</summary>
    public static double? VoltsPer(string unit) => unit.Trim().ToLowerInvariant() switch
    {
        "v" or "volt" or "volts" => 1,
        "mv" or "millivolt" or "millivolts" => 1e-3,
        "uv" or "\u00B5v" or "\u03BCv" or "microvolt" or "microvolts" => 1e-6,
        "nv" or "nanovolt" or "nanovolts" => 1e-9,
        _ => null,
    };

    internal static double? SecondsPer(string unit) => unit.Trim().ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "ms" or "msec" or "millis" or "milliseconds" => 1e-3,
        "us" or "\u00B5s" or "\u03BCs" or "usec" or "micros" or "microseconds" => 1e-6,
        "ns" or "nanoseconds" => 1e-9,
        _ => null,
    };
}
