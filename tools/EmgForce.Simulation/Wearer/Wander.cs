namespace EmgForce.Simulation.Wearer;

/// <summary>A Gauss-Markov process of unit variance: it strays slowly, yet stays bounded over any run.</summary>
internal sealed class Wander(Random noise, double memoryS, double stepS)
{
    private readonly double _kept = Math.Exp(-stepS / memoryS);
    private readonly double _fresh = Math.Sqrt(1 - Math.Exp(-2 * stepS / memoryS));
    private double _value = noise.Gaussian();

    public double Next() => _value = _kept * _value + _fresh * noise.Gaussian();
}
