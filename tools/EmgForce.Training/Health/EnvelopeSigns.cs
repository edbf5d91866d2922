namespace EmgForce.Training.Health;

/// <summary>Raw EMG swings both ways about its middle, whatever its offset. An envelope rises from a floor near zero.</summary>
internal static class EnvelopeSigns
{
    /// <summary>Where most channels plainly are envelopes, a floor is enough for the rest.</summary>
    public static Signal[] Find(Signal[] emg)
    {
        (Signal Signal, bool HasFloor, bool IsPlain)[] judged = [.. emg.Select(Judge)];
        bool most = 2 * judged.Count(each => each.IsPlain) > emg.Length;
        return [.. judged.Where(each => each.IsPlain || (most && each.HasFloor)).Select(each => each.Signal)];
    }

    private static (Signal Signal, bool HasFloor, bool IsPlain) Judge(Signal signal)
    {
        float[] samples = signal.Samples;
        int[] picks = Quantiles.Picks(samples.Length - 1);
        float[] values = [.. picks.Select(at => samples[at])];
        double low = values.LowerQuantile(0.002), high = values.LowerQuantile(0.998), span = high - low;
        bool hasFloor = span > 0 && low > -0.02 * span && low < 0.5 * high;
        bool smooth = picks.Select(at => Math.Abs(samples[at + 1] - samples[at])).LowerQuantile(0.998) < 0.1 * span;
        return (signal, hasFloor, hasFloor && (values.LowerQuantile(0.5) - low < 0.2 * span || (smooth && low < 0.25 * high)));
    }
}
