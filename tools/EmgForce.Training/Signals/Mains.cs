namespace EmgForce.Training.Signals;

/// <summary>The mains frequency in a recording, and where its harmonics stand out, strongest first.</summary>
/// <param name="Hz">50 or 60.</param>
/// <param name="Evident">False if the recording shows no sign of either.</param>
/// <param name="HarmonicsHz">As sampled, so possibly folded.</param>
internal sealed record Mains(int Hz, bool Evident, IReadOnlyList<int> HarmonicsHz)
{
    private const int MostSeconds = 40;
    private const double EvidentDb = 3;
    private const double HarmonicDb = 6;

    /// <summary>The mains frequency of the other half of the world.</summary>
    public int OtherHz => Hz == 50 ? 60 : 50;

    public static Mains Detect(IReadOnlyList<BoardSignal> signals, int? statedHz)
    {
        int rateHz = signals[0].RateHz;
        float[][][] seconds = SampleSeconds(signals);
        double Prominence(int hz) => ProminenceDb(seconds, hz, rateHz);

        // A dip counts as much as a peak: it is the notch of the amplifier that made the recording.
        double Evidence(int hz) => Math.Max(Math.Abs(Prominence(hz)), Prominence(2 * hz));
        double fifty = Evidence(50), sixty = Evidence(60);
        int mainsHz = statedHz ?? (sixty > fifty ? 60 : 50);
        IEnumerable<int> harmonics = Enumerable.Range(2, 4)
            .Select(order => Math.Abs((((order * mainsHz) + (rateHz / 2)) % rateHz) - (rateHz / 2)))
            .Where(hz => hz > 25 && hz != mainsHz && hz <= (rateHz / 2) - 5)
            .Distinct()
            .Select(hz => (Hz: hz, Db: Prominence(hz)))
            .Where(harmonic => harmonic.Db > HarmonicDb)
            .OrderByDescending(harmonic => harmonic.Db)
            .Select(harmonic => harmonic.Hz);
        return new Mains(mainsHz, statedHz is not null || Math.Max(fifty, sixty) > EvidentDb, [.. harmonics]);
    }

    /// <summary>Per channel, evenly spread seconds of signal, differenced against drift and tapered.</summary>
    private static float[][][] SampleSeconds(IReadOnlyList<BoardSignal> signals)
    {
        int length = signals[0].RateHz;
        var starts = signals.SelectMany(s => Enumerable.Range(0, (s.Length - 1) / length), (s, n) => (s, At: n * length)).ToList();
        int count = Math.Min(MostSeconds, starts.Count);
        float[] taper = [.. Enumerable.Range(0, length).Select(n => (float)Math.Pow(Math.Sin(Math.PI * n / length), 2))];
        float[] Second(int channel, int index)
        {
            (BoardSignal signal, int at) = starts[index * starts.Count / count];
            int[] counts = signal.Counts[channel];
            float[] second = new float[length];
            for (int n = 0; n < length; n++)
            {
                second[n] = (counts[at + n + 1] - counts[at + n]) * taper[n];
            }

            return second;
        }

        return [.. signals[0].Counts.Select((_, channel) => Enumerable.Range(0, count).Select(i => Second(channel, i)).ToArray())];
    }

    /// <summary>
    /// How far a line stands above its neighbours, on the channel where it differs most. Decibels are averaged, not
    /// powers, so that contractions do not hide the hum of the rests.
    /// </summary>
    private static double ProminenceDb(float[][][] seconds, int hz, int rateHz)
    {
        double[] LevelsDb(int binHz)
        {
            float[] cos = new float[rateHz], sin = new float[rateHz];
            for (int n = 0; n < rateHz; n++)
            {
                (sin[n], cos[n]) = MathF.SinCos(2 * MathF.PI * (n * binHz % rateHz) / rateHz);
            }

            double Db(float[] x) => 20 * Math.Log10(1 + double.Hypot(TensorPrimitives.Dot(x, cos), TensorPrimitives.Dot(x, sin)));
            return [.. seconds.Select(channel => channel.Average(Db))];
        }

        double[] centre = LevelsDb(hz), below = LevelsDb(hz - 4), above = LevelsDb(hz + 4);
        return centre.Select((db, channel) => db - ((below[channel] + above[channel]) / 2)).MaxBy(Math.Abs);
    }
}
