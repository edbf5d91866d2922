using EmgForce.Simulation.Board;

namespace EmgForce.Tests.Nano;

/// <summary>A person on large offsets of both signs, whose signal can give way to the extremes of the arithmetic.</summary>
internal sealed class HarshElectrodes(IPerson person, double offsetVolts) : IPerson
{
    /// <summary>While set, square waves of this size replace the person's signal.</summary>
    public double? SquareVolts { get; set; }

    public int LiftedMask => person.LiftedMask;

    public void Read(Span<double> nine) => person.Read(nine);

    public void Sample(long index, int rateHz, Span<double> volts)
    {
        person.Sample(index, rateHz, volts);
        for (int channel = 0; channel < volts.Length; channel++)
        {
            // From half the sampling rate down to single steps.
            int square = ((index >> channel) & 1) == 0 ? 1 : -1;
            volts[channel] = square * SquareVolts ?? volts[channel] + (channel % 2 == 0 ? offsetVolts : -offsetVolts);
        }
    }
}
