namespace EmgForce.Training.Signals;

/// <summary>A recording's EMG as a board's converter would deliver it.</summary>
internal sealed class BoardSignal
{
    private const int FullScale = 1 << 23;
    private readonly Resampler _resampler;

    public BoardSignal(IReadOnlyList<Signal> emg, IReadOnlyList<ChannelDescription> channels, int rateHz)
    {
        RateHz = rateHz;
        _resampler = new Resampler(emg[0].RateHz, rateHz);
        Length = _resampler.OutputCount(emg.Min(signal => signal.Samples.Length));
        Counts = new int[emg.Count][];
        Parallel.For(0, emg.Count, channel => Counts[channel] = Convert(emg[channel], channels[channel]));
    }

    public int RateHz { get; }

    public int Length { get; }

    /// <summary>By channel, then sample.</summary>
    public int[][] Counts { get; }

    /// <summary>The chip's slowest rate that keeps nearly all of a recording's band.</summary>
    public static int RateFor(double recordedHz) => new[] { 250, 500, 1000 }.FirstOrDefault(hz => hz >= 0.9 * recordedHz, 2000);

    /// <summary>The time of the newest recorded sample behind this one.</summary>
    public double TimeS(int sample) => _resampler.NewestInputSeconds(sample);

    public MotionAt? Align(MotionSignals? motion) => motion is null ? null : (sample, reading) => motion.Read(TimeS(sample), reading);

    private int[] Convert(Signal signal, ChannelDescription channel)
    {
        double countsPerUnit = channel.CountsPerUnit * Matching.UnitRatio(signal.Unit, channel.Unit);
        float[] samples = signal.RateHz == RateHz ? signal.Samples : _resampler.Apply(signal.Samples);
        int[] counts = new int[Length];
        for (int index = 0; index < counts.Length; index++)
        {
            counts[index] = (int)Math.Clamp(Math.Round(samples[index] * countsPerUnit), -FullScale, FullScale - 1);
        }

        return counts;
    }
}
