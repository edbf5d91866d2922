namespace EmgForce.Recordings.Formats.Edf;

/// <summary>
/// Chooses how long a data record lasts. It must hold a whole number of samples of every signal and be written in eight
/// characters, which for a rate such as 2148.148 Hz only a few lengths manage.
/// </summary>
internal static class RecordLength
{
    /// <summary>Of a rate. It comes to 4 ms an hour.</summary>
    public const double Exact = 1e-6;
    private const double ShortestS = 0.02;
    private const double LongestS = 30;
    private const int MostTries = 60_000;

    /// <summary>Prefers exact rates, then no padding, then a length near a second.</summary>
    public static double Choose(IEnumerable<Signal> signals)
    {
        (double RateHz, int Length)[] shapes = [.. signals.Select(signal => (signal.RateHz, signal.Samples.Length)).Distinct()];
        double slowestHz = shapes.Min(shape => shape.RateHz);
        int fewest = (int)Math.Ceiling(ShortestS * slowestHz), most = (int)Math.Clamp(LongestS * slowestHz, fewest, fewest + MostTries);
        return Enumerable.Range(fewest, most - fewest + 1).Select(count => Written(count / slowestHz)).MinBy(seconds =>
        {
            double error = shapes.Max(shape => Error(shape.RateHz, seconds));
            bool pads = shapes.Any(shape => shape.Length % PerRecord(shape.RateHz, seconds) != 0);
            return (Math.Max(error, Exact), error > 1e-12, pads, Math.Abs(Math.Log(seconds)));
        });
    }

    public static int PerRecord(double rateHz, double seconds) => (int)Math.Clamp(Math.Round(rateHz * seconds), 1, int.MaxValue);

    public static double Error(double rateHz, double seconds) => Math.Abs((PerRecord(rateHz, seconds) / seconds / rateHz) - 1);

    private static double Written(double seconds) => Math.Round(seconds, Math.Clamp(6 - (int)Math.Log10(Math.Max(1, seconds)), 0, 6));
}
