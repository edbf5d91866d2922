namespace EmgForce.Recordings.Formats;

/// <summary>Every format stands in for missing samples in the same way: by holding the last good one.</summary>
internal static class Gaps
{
    /// <summary>Makes room for samples that the file left out. The places do not fall, and none is before the first sample.</summary>
    public static float[] Insert(float[] samples, IReadOnlyList<(int Before, int Lost)> gaps)
    {
        float[] filled = GC.AllocateUninitializedArray<float>(samples.Length + gaps.Sum(gap => gap.Lost));
        (int from, int to) = (0, 0);
        foreach ((int before, int lost) in gaps.Append((samples.Length, 0)))
        {
            samples.AsSpan(from..before).CopyTo(filled.AsSpan(to));
            filled.AsSpan(to += before - from, lost).Fill(samples[before - 1]);
            (from, to) = (before, to + lost);
        }

        return filled;
    }

    /// <summary>Overwrites each run that is not finite; one at the start takes the first good value, and there must be one.</summary>
    /// <param name="samples">Changed in place.</param>
    /// <param name="rateHz">Of the samples.</param>
    /// <param name="marks">Receives the runs, unless it is null. Signals that fail together share their marks.</param>
    public static void Mend(float[] samples, double rateHz, HashSet<Annotation>? marks)
    {
        for (int from = 0; (from = Array.FindIndex(samples, from, sample => !float.IsFinite(sample))) >= 0;)
        {
            int to = Array.FindIndex(samples, from, float.IsFinite) is >= 0 and int next ? next : samples.Length;
            samples.AsSpan(from..to).Fill(samples[from > 0 ? from - 1 : to]);
            if (marks?.Count < Limits.Annotations)
            {
                marks.Add(new Annotation(from / rateHz, (to - from) / rateHz, Annotation.Gap));
            }
        }
    }
}
