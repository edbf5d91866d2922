namespace EmgForce.Simulation.Wearer;

/// <summary>
/// Follows a goal through three equal lags, which gives the bell-shaped speed of a reach and stays smooth when the goal
/// changes on the way.
/// </summary>
internal sealed class Joint(double start, double tickS)
{
    private const double LagS = 0.2;

    private readonly double _share = 1 - Math.Exp(-tickS / LagS);
    private double _first = start;
    private double _second = start;

    public double Value { get; private set; } = start;

    public double PerSecond { get; private set; }

    public void Tick(double goal)
    {
        _first += (goal - _first) * _share;
        _second += (_first - _second) * _share;
        double step = (_second - Value) * _share;
        Value += step;
        PerSecond = step / tickS;
    }
}
