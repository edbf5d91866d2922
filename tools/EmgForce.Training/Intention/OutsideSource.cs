namespace EmgForce.Training.Intention;

/// <summary>
/// The hop sums of something that is no muscle. No particular disturbance is imitated: it has any spectrum, and is steady,
/// fluctuating, drifting or sparse.
/// </summary>
internal sealed class OutsideSource
{
    private const double HighestCentre = 0.48;

    private readonly Random _random;
    private readonly SignalPlan _signal;
    private readonly double[] _lengths;
    private readonly MadeUpHop _hop;
    private readonly double _breadth, _rmsOverMean, _unsteadiness, _drift, _gaps, _independence;

    /// <summary>In cycles a sample.</summary>
    private double _centre;

    /// <param name="random">Draws its character, and then each hop.</param>
    /// <param name="signal">For the rate and the hop.</param>
    /// <param name="lengths">Its usual waveform length on each channel.</param>
    public OutsideSource(Random random, SignalPlan signal, double[] lengths)
    {
        (_random, _signal, _lengths, _hop) = (random, signal, lengths, new MadeUpHop(signal.Channels));
        double centreHz = random.LogUniform(20, Math.Min(500, 0.45 * signal.RateHz));
        _centre = centreHz / signal.RateHz;
        _breadth = random.Chance(0.4) ? 1 : random.LogUniform(1, 4);
        _rmsOverMean = 1.11 * (random.Chance(0.6) ? random.Uniform(1, 1.15) : random.LogUniform(1, 3));
        _unsteadiness = random.Chance(0.4) ? 0.02 : random.Uniform(0, 0.5);
        _drift = random.Chance(0.3) ? random.LogNormal((double)signal.HopSamples / signal.RateHz) : 1;

        // Sparse spikes miss some hops altogether.
        _gaps = _rmsOverMean > 1.5 && random.Chance(0.5) ? random.Uniform(0, 0.5) : 0;

        // What shakes the electrodes is no one source, and only its spectrum gives it away.
        _independence = centreHz < 60 && random.Chance(0.5) ? 0.4 : 0.04;
    }

    /// <summary>The result is valid until the next call.</summary>
    public MadeUpHop Next()
    {
        _centre *= _drift;
        double common = _random.Chance(_gaps) ? 0 : _random.LogNormal(_unsteadiness);
        double centre = Math.Clamp(_centre * _random.LogNormal(_unsteadiness / 3), 15.0 / _signal.RateHz, HighestCentre);
        var spectrum = new SourceSpectrum(centre, Math.Min(HighestCentre, centre * _breadth), _rmsOverMean);
        for (int channel = 0; channel < _lengths.Length; channel++)
        {
            _hop.Set(channel, common * _lengths[channel] * _random.LogNormal(_independence), spectrum, _signal.HopSamples);
        }

        return _hop;
    }
}
