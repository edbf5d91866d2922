using EmgForce.Simulation.Chips;
using EmgForce.Simulation.Wearer;

namespace EmgForce.Simulation.Metering;

/// <summary>A synthetic wearer who works every DoF at once, since rest takes cheaper paths through the code.</summary>
internal sealed class MovingWearer(int rateHz, int channels) : IElectrodes
{
    private readonly SyntheticWearer _wearer = new(1, rateHz, new WearerSettings { Channels = channels });

    public int LiftedMask => 0;

    public void Sample(long index, int rateHz, Span<double> volts)
    {
        double effort = index / rateHz % 2 == 0 ? 0.6 : -0.6;
        _wearer.Intent = new Intent(effort, effort, effort);
        _wearer.Next(volts);
    }
}
