namespace EmgForce.Training.Signals;

internal static class Stretches
{
    /// <summary>These spans of a recording end to end, with the annotations that fall in them.</summary>
    public static Recording Join(Recording recording, string name, (double FromS, double ToS)[] spans)
    {
        List<Annotation> annotations = [];
        double startS = 0;
        foreach ((double fromS, double toS) in spans)
        {
            annotations.AddRange(recording.Annotations.Where(mark => mark.OnsetS < toS && mark.OnsetS + mark.DurationS >= fromS)
                .Select(mark => new Annotation(
                    startS + Math.Max(0, mark.OnsetS - fromS),
                    Math.Min(toS, mark.OnsetS + mark.DurationS) - Math.Max(fromS, mark.OnsetS),
                    mark.Text)));
            startS += toS - fromS;
        }

        return recording with
        {
            Name = name,
            Signals = [.. recording.Signals.Select(signal => signal with { Samples = Samples(signal, spans) })],
            Annotations = annotations,
        };
    }

    private static float[] Samples(Signal signal, (double FromS, double ToS)[] spans)
    {
        int Index(double timeS) => (int)Math.Clamp(Math.Round(timeS * signal.RateHz), 0, signal.Samples.Length);
        List<float> samples = [];
        foreach ((double fromS, double toS) in spans)
        {
            samples.AddRange(signal.Samples.AsSpan(Index(fromS)..Math.Max(Index(fromS), Index(toS))));
        }

        return [.. samples];
    }
}
