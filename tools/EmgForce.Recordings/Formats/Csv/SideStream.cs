namespace EmgForce.Recordings.Formats.Csv;

/// <summary>Columns that share rows or times of their own, laid along the main stream at their own rate.</summary>
/// <remarks>
/// A stream is lined up with the main one if it is uneven, starts at another time or would drift. Its silence is a gap once it
/// exceeds both 250 ms and five of its periods.
/// </remarks>
internal sealed class SideStream
{
    // Fewer values are events, such as a cue that is written only when it changes.
    private const int FewestSamples = 16;
    private const double LongestSilenceSeconds = 0.25;
    private const int LongestSilenceSamples = 5;
    private const int MostTicksPerSample = 5;

    private readonly List<int> _picks = [];

    /// <param name="times">Of its samples, on the same clock as the grid's.</param>
    /// <param name="grid">The main stream.</param>
    public SideStream(double[] times, SampleGrid grid)
    {
        Timeline? line = times.Length > 2 && new Timeline(times) is var fitted && Limits.AllowsRate(fitted.RateHz) ? fitted : null;
        bool even = line is { Gaps: [] } && line.StraySeconds * line.RateHz < 0.1;
        if (even && (Math.Abs(times[0] - grid.FirstTime) + grid.DriftSeconds) * line!.RateHz < 0.5)
        {
            RateHz = line.RateHz;
            _picks.AddRange(Enumerable.Range(0, times.Length));
            return;
        }

        bool periodic = line is not null && times.Length >= FewestSamples && (!line.Wanders || line.RateHz > grid.RateHz / 100)
            && line.RateHz / grid.RateHz * grid.Length <= Math.Max(grid.Length, (double)MostTicksPerSample * times.Length);
        RateHz = periodic ? line!.UsualRateHz : grid.RateHz;
        if (periodic)
        {
            line!.SpreadPackets();
        }

        Follow(times, grid, periodic ? Math.Max(LongestSilenceSeconds, LongestSilenceSamples / RateHz) : double.PositiveInfinity);
    }

    public double RateHz { get; }

    /// <summary>Where it fell silent, or had not yet begun, for longer than holding a value can excuse.</summary>
    public List<Annotation> Gaps { get; } = [];

    public float[] Lay(float[] samples) => [.. _picks.Select(index => samples[index])];

    private void Follow(double[] times, SampleGrid grid, double silence)
    {
        (int index, int heldSince, double offset) = (0, 0, 0);
        foreach (double time in grid.TimesAt(RateHz))
        {
            // The nearest sample while they keep coming, and the latest one through a pause.
            int before = index;
            while (index + 1 < times.Length && times[index + 1] < time + 0.499 / RateHz)
            {
                index++;
            }

            if (time > times[^1] + 1 / RateHz && double.IsFinite(silence) && _picks.Count > 0)
            {
                break;
            }

            if (index > before)
            {
                MarkIf(offset > silence, heldSince);
                (heldSince, offset) = (_picks.Count + 1, 0);
            }

            offset = Math.Max(offset, Math.Abs(time - times[index]));
            _picks.Add(index);
        }

        MarkIf(offset > silence, heldSince);
    }

    private void MarkIf(bool silent, int since)
    {
        if (silent && since < _picks.Count)
        {
            Gaps.Add(new Annotation(since / RateHz, (_picks.Count - since) / RateHz, Annotation.Gap));
        }
    }
}
