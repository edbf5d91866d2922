namespace EmgForce.Simulation.Chips;

/// <summary>
/// A person's pairs of electrodes on single inputs. Each input also carries all that lies between the forearm and a distant
/// reference electrode: an offset, and hum that is far larger than the muscles' signal.
/// </summary>
/// <param name="pairInputs">For each channel, its positive and then its negative input.</param>
internal sealed class ReferentialElectrodes(IElectrodes pairs, int[] pairInputs, int mainsHz) : IElectrodes
{
    public const int Inputs = 8;
    private const double OffsetVolts = 0.04, HumVolts = 0.01;

    private readonly double[] _pairVolts = new double[pairInputs.Length / 2];

    /// <summary>One electrode of a lifted pair is off: in turn the positive and the negative one. So is every unused input.</summary>
    public int LiftedMask
    {
        get
        {
            int mask = ~InputsOf(-1, pairInputs);
            for (int channel = 0; channel < _pairVolts.Length; channel++)
            {
                mask |= (pairs.LiftedMask >> channel & 1) << pairInputs[(2 * channel) + (channel % 2)];
            }

            return mask;
        }
    }

    /// <summary>Both inputs of each of these channels.</summary>
    public static int InputsOf(int channelMask, int[] pairInputs)
    {
        int mask = 0;
        for (int index = 0; index < pairInputs.Length; index++)
        {
            mask |= (channelMask >> (index / 2) & 1) << pairInputs[index];
        }

        return mask;
    }

    public void Sample(long index, int rateHz, Span<double> volts)
    {
        pairs.Sample(index, rateHz, _pairVolts);

        // In whole counts, or rounding would leave a pair that is stuck a count of noise.
        double count = SimulatedFrontEnd.VoltsPerCountOf(Devices.Ads1299.ChipKind.Ads1299);
        volts.Fill(count * Math.Round((OffsetVolts + (HumVolts * Math.Sin(Math.Tau * mainsHz * index / rateHz))) / count));
        for (int channel = 0; channel < _pairVolts.Length; channel++)
        {
            volts[pairInputs[2 * channel]] += _pairVolts[channel] / 2;
            volts[pairInputs[(2 * channel) + 1]] -= _pairVolts[channel] / 2;
        }
    }
}
