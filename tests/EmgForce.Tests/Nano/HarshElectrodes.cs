using EmgForce.Simulation.Chips;
using EmgForce.Simulation.Metering;

namespace EmgForce.Tests.Nano;

/// <summary>A moving wearer on offsets of 120 mV and their own, then square waves past full scale, then silence.</summary>
internal sealed class HarshElectrodes(int rateHz, int channels) : IElectrodes
{
    public const int Seconds = 6;
    private const double PastFullScaleVolts = 0.2;

    private readonly MovingWearer _wearer = new(rateHz, channels);

    public int LiftedMask => 0;

    public void Sample(long index, int rateHz, Span<double> volts)
    {
        _wearer.Sample(index, rateHz, volts);
        for (int channel = 0; channel < volts.Length; channel++)
        {
            // Square waves from half the sampling rate down to single steps.
            int square = ((index >> channel) & 1) == 0 ? 1 : -1;
            volts[channel] = (index / rateHz) switch
            {
                < 4 => volts[channel] + (channel % 2 == 0 ? 0.12 : -0.12),
                4 => square * PastFullScaleVolts,
                _ => 0,
            };
        }
    }
}
