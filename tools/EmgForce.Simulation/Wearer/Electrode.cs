using System.Numerics;

namespace EmgForce.Simulation.Wearer;

/// <summary>What one channel adds to the EMG: a drifting offset, mains hum and amplifier noise.</summary>
internal sealed class Electrode(WearerSettings settings, int rateHz, double tickS, Random anatomy, Random noise)
{
    private const double ThirdHarmonicShare = 0.25;
    private const double DriftShare = 0.02;
    private const double DriftMemoryS = 120;
    private const double DriftSmoothingS = 10;

    private readonly double _offsetVolts =
        settings.OffsetMillivolts * 1e-3 * anatomy.Between(0.2, 1) * (anatomy.Next(2) * 2 - 1);

    private readonly Complex _humVolts =
        Complex.FromPolarCoordinates(settings.HumMicrovolts * 1e-6 * anatomy.Between(0.5, 1.5), anatomy.Between(-1, 1));

    private readonly double _noiseVolts = settings.NoiseMicrovolts * 1e-6 * Math.Sqrt(rateHz / 1000.0);
    private readonly double _smoothingShare = 1 / (DriftSmoothingS * rateHz);
    private readonly Wander _wander = new(noise, DriftMemoryS, tickS);
    private double _driftGoal;
    private double _drift;

    /// <summary>The mains at one phase. The harmonic is left out where the rate cannot carry it.</summary>
    public static Complex Mains(double cycles, bool withHarmonic)
    {
        Complex fundamental = Complex.FromPolarCoordinates(1, Math.Tau * cycles);
        return withHarmonic ? fundamental + ThirdHarmonicShare * fundamental * fundamental * fundamental : fundamental;
    }

    public void Tick() => _driftGoal = DriftShare * _wander.Next();

    public double NextVolts(Complex mains)
    {
        // Smoothed at every sample, so that the drift's steps stay out of the EMG band.
        _drift += (_driftGoal - _drift) * _smoothingShare;
        return _offsetVolts * (1 + _drift) + (_humVolts * mains).Real + _noiseVolts * noise.Gaussian();
    }
}
