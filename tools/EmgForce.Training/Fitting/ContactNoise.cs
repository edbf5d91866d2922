namespace EmgForce.Training.Fitting;

/// <summary>Noise of its own at each electrode, of any breadth of spectrum, near a multiple of the wearer's resting level.</summary>
internal sealed class ContactNoise
{
    private readonly Random _random;
    private readonly SignalPlan _signal;
    private readonly double[] _levels;
    private readonly double _centre, _scatter;
    private readonly MadeUpHop _hop;

    public ContactNoise(Random random, SignalPlan signal, double[] restLengths, double timesRest)
    {
        (_random, _signal, _hop) = (random, signal, new MadeUpHop(signal.Channels));
        double spread = 0.45 * random.NextDouble();
        _levels = Array.ConvertAll(restLengths, rest => rest * timesRest * random.LogNormal(spread));
        _centre = random.LogUniform(Math.Min(90, 0.2 * signal.RateHz), Math.Min(320, 0.36 * signal.RateHz)) / signal.RateHz;

        // A hop holds about this many independent values.
        _scatter = 0.9 / Math.Sqrt(3 * _centre * signal.HopSamples);
    }

    /// <summary>The result is valid until the next call.</summary>
    public MadeUpHop Next()
    {
        for (int channel = 0; channel < _levels.Length; channel++)
        {
            double centre = Math.Min(0.45, _centre * _random.LogNormal(0.7 * _scatter));
            var spectrum = new SourceSpectrum(centre, Math.Min(0.45, centre * 1.35), RmsOverMean: 1.25);
            _hop.Set(channel, _levels[channel] * _random.LogNormal(_scatter), spectrum, _signal.HopSamples);
        }

        return _hop;
    }
}
