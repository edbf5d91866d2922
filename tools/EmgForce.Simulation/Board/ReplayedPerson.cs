using EmgForce.Devices.Ads1299;
using EmgForce.Simulation.Chips;

namespace EmgForce.Simulation.Board;

/// <summary>Recorded counts, played round and round. A channel that the recording lacks has its electrodes off.</summary>
/// <param name="counts">By channel, then sample.</param>
/// <param name="recordedHz">Their rate. A chip at another rate gets the latest sample, unfiltered.</param>
/// <param name="motion">Writes what the IMU feels at a sample. Without it the arm lies still.</param>
internal sealed class ReplayedPerson(int[][] counts, int recordedHz, Action<int, Span<double>>? motion = null) : IPerson
{
    private readonly double _voltsPerCount = SimulatedFrontEnd.VoltsPerCountOf(ChipKind.Ads1299);
    private int _sample;

    public int LiftedMask => -1 << counts.Length;

    public void Sample(long index, int rateHz, Span<double> volts)
    {
        _sample = (int)(index * recordedHz / rateHz % counts[0].Length);
        for (int channel = 0; channel < volts.Length; channel++)
        {
            volts[channel] = channel < counts.Length ? counts[channel][_sample] * _voltsPerCount : 0;
        }
    }

    public void Read(Span<double> nine)
    {
        IPerson.LyingStill.CopyTo(nine);
        motion?.Invoke(_sample, nine);
    }
}
