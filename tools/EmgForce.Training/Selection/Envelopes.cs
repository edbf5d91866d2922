namespace EmgForce.Training.Selection;

/// <summary>A quick look at one file, for any number of channels: each one's activity, block by block.</summary>
internal sealed class Envelopes
{
    public const double BlockS = 0.01;

    private const double SettleS = 0.3;
    private static readonly int[] HumHz = [50, 60, 100, 120];

    private readonly IReadOnlyList<Signal> _targets;
    private readonly double[] _targetRatios;

    private Envelopes(IReadOnlyList<Signal> emg, IReadOnlyList<Signal> targets, Annotation[] bad, double[] emgRatios, double[] targetRatios)
    {
        (_targets, _targetRatios) = (targets, targetRatios);
        int blocks = (int)(emg.Concat(targets).Min(signal => signal.Seconds) / BlockS);
        Levels = new float[emg.Count][];
        Parallel.For(0, emg.Count, channel => Levels[channel] = Activity(emg[channel], emgRatios[channel], blocks));
        bool[] spoilt = new bool[blocks];
        foreach ((double fromS, double toS) in bad.Select(mark => (mark.OnsetS, mark.OnsetS + mark.DurationS)).Append((0, 0)))
        {
            int from = (int)Math.Clamp(fromS / BlockS, 0, blocks);
            spoilt.AsSpan(from..(int)Math.Clamp((toS + SettleS) / BlockS, from, blocks)).Fill(true);
        }

        Useful = [.. Enumerable.Range(0, blocks).Where(block => !spoilt[block])];
    }

    /// <summary>By channel, then block: the mean change per sample, without hum.</summary>
    public float[][] Levels { get; }

    /// <summary>The blocks that are clear of the start and of bad stretches.</summary>
    public int[] Useful { get; }

    public int Dofs => _targets.Count;

    /// <summary>Of each file, in the units of the first.</summary>
    public static Envelopes[] Of(IReadOnlyList<Signal>[] emg, IReadOnlyList<Signal>[] targets, Annotation[][] bad)
    {
        static double[] Ratios(IReadOnlyList<Signal>[] files, int file) =>
            [.. files[file].Zip(files[0], (own, first) => Matching.UnitRatio(own.Unit, first.Unit))];
        return [.. emg.Select((signals, file) =>
            new Envelopes(signals, targets[file], bad[file], Ratios(emg, file), Ratios(targets, file)))];
    }

    /// <summary>At the middle of a block; the first or last value for a block outside the file.</summary>
    public float Target(int dof, int block) =>
        (float)(_targetRatios[dof] * Scoring.ValueAt(_targets[dof], Math.Clamp((block + 0.5) * BlockS, 0, _targets[dof].Seconds)));

    private static float[] Activity(Signal signal, double ratio, int blocks)
    {
        // Mains is not known yet, so both kinds go.
        FilterSection[] notches = [.. HumHz.Where(hz => hz < 0.49 * signal.RateHz).Select(hz => FilterDesign.Notch(hz, signal.RateHz))];
        (double A1, double A2, double S1, double S2)[] filters =
            [.. notches.Select(notch => ((double)notch.A1 / FilterSection.One, (double)notch.A2 / FilterSection.One, 0.0, 0.0))];
        float[] samples = signal.Samples, levels = new float[blocks];
        for (int block = 0, sample = 1; block < blocks; block++)
        {
            int start = sample, end = Math.Min(samples.Length, (int)Math.Round((block + 1) * BlockS * signal.RateHz));
            double sum = 0;
            for (; sample < end; sample++)
            {
                double value = (double)samples[sample] - samples[sample - 1];
                foreach (ref (double A1, double A2, double S1, double S2) filter in filters.AsSpan())
                {
                    double scaled = value * (1 + filter.A2) / 2, output = scaled + filter.S1;
                    (filter.S1, filter.S2) = ((filter.A1 * (value - output)) + filter.S2, scaled - (filter.A2 * output));
                    value = output;
                }

                sum += Math.Abs(value);
            }

            levels[block] = (float)(ratio * sum / Math.Max(1, end - start));
        }

        return levels;
    }
}
