using EmgForce.Control;
using EmgForce.Simulation.Chips;

namespace EmgForce.Simulation.Board;

/// <summary>A person's electrodes, with the faults that are in force.</summary>
internal sealed class FaultyElectrodes(IElectrodes skin, FaultSchedule faults, FrontEndSetup setup, int seed) : IElectrodes
{
    private const double RailVolts = 2;

    /// <summary>A dry electrode picks up this much, and its distortion gives harmonics that no notch removes.</summary>
    private const double HumVolts = 0.05;
    private const double ArtefactVolts = 0.03;
    private const double ArtefactHz = 7;

    private readonly double[] _heldVolts = new double[16];
    private readonly Surroundings _surroundings = new(faults, setup.MainsHz, seed);
    private double _timeS;

    public int LiftedMask => skin.LiftedMask | faults[FaultKind.ElectrodeOff];

    public void Sample(long index, int rateHz, Span<double> volts)
    {
        skin.Sample(index, rateHz, volts);
        Turn(volts[..setup.Channels], faults[FaultKind.CuffTurned] % setup.Channels);
        _surroundings.AddTo(volts, rateHz);
        _timeS += 1.0 / rateHz;
        int flat = faults[FaultKind.ElectrodeFlat] | faults[FaultKind.ElectrodeShorted];
        int railed = faults[FaultKind.ElectrodeRailed] | faults[FaultKind.ElectrodeOff];
        int humming = faults[FaultKind.ElectrodeMains], tugged = faults[FaultKind.ElectrodeArtefact];
        for (int channel = 0, bit = 1; channel < volts.Length; channel++, bit <<= 1)
        {
            if ((flat & bit) == 0)
            {
                _heldVolts[channel] = volts[channel];
            }

            volts[channel] = (railed & bit) != 0
                ? RailVolts
                : _heldVolts[channel] + ((humming & bit) != 0 ? Hum(channel) : 0) + ((tugged & bit) != 0 ? Artefact(channel) : 0);
        }
    }

    private static void Turn(Span<double> ring, int electrodes)
    {
        ring[..electrodes].Reverse();
        ring[electrodes..].Reverse();
        ring.Reverse();
    }

    // The grid is never exactly on its frequency.
    private double Hum(int channel)
    {
        double phase = Math.Tau * (setup.MainsHz + 0.2) * _timeS + channel;
        return HumVolts * (Math.Sin(phase) + 0.1 * Math.Sin(3 * phase) + 0.05 * Math.Sin(5 * phase));
    }

    private double Artefact(int channel) => ArtefactVolts * Math.Sin(Math.Tau * ArtefactHz * _timeS + channel);
}
