namespace EmgForce.Simulation.Wearer;

/// <summary>Fires once activation passes its threshold, faster as that rises, and never quite evenly.</summary>
internal sealed class MotorUnit(double threshold, ActionPotential potential, Random noise)
{
    private const double OnsetHz = 8;
    private const double PeakHz = 35;
    private const double HzPerActivation = 35;
    private const double IntervalVariation = 0.2;

    private double _cyclesToDischarge = noise.NextDouble();

    public double Threshold => threshold;

    public void Tick(double activation, double tickS, Skin skin)
    {
        double cycles = tickS * Math.Min(PeakHz, OnsetHz + HzPerActivation * (activation - threshold));
        if (_cyclesToDischarge < cycles)
        {
            skin.Add(potential, _cyclesToDischarge / cycles);

            // The floor is a refractory period, and is longer than any tick.
            _cyclesToDischarge += Math.Max(0.4, 1 + IntervalVariation * noise.Gaussian());
        }

        _cyclesToDischarge -= cycles;
    }
}
