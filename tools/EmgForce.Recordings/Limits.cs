namespace EmgForce.Recordings;

/// <summary>Bounds far above real use, which keep a damaged file from taking all the time or memory.</summary>
internal static class Limits
{
    public const int FileGigabytes = 4;
    public const int Signals = 1024;
    public const int Samples = 500_000_000;
    public const int Annotations = 1_000_000;
    public const int LineCharacters = 100_000;
    public const double LowestRateHz = 1e-6;
    public const double HighestRateHz = 1e6;

    public static bool AllowsRate(double rateHz) => rateHz is >= LowestRateHz and <= HighestRateHz;

    public static void CheckSignals(string path, long count)
    {
        if (count > Signals)
        {
            throw new InputException($"{path} has {count} signals, and the limit is {Signals}. Export fewer.");
        }
    }

    public static void CheckSamples(string path, long count)
    {
        if (count > Samples)
        {
            throw new InputException($"{path} holds more than the limit of {Samples:N0} samples. Split it.");
        }
    }
}
