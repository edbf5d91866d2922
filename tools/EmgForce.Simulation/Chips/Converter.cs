using EmgForce.Simulation.Wearer;

namespace EmgForce.Simulation.Chips;

/// <summary>A chip's analog half: from the input voltages and the registers to the bytes of a frame.</summary>
internal sealed class Converter(ChipOptions options, RegisterFile registers, ViolationLog violations)
{
    private const int FullScale = 1 << 23;
    private const double ReferenceStartUs = 150_000;

    private readonly Random _random = new(options.NoiseSeed);
    private readonly int _channels = options.Channels;

    public byte[] Frame { get; } = new byte[3 + 3 * options.Channels];

    public long ClippedSamples { get; private set; }

    public long ReferenceOnAtUs { get; set; }

    public double SupplyNoiseVoltsRms { get; set; }

    public int NoiselessMask { get; set; }

    /// <summary>Channels past the end of <paramref name="volts"/> have nothing attached, and read 0 V.</summary>
    public void Convert(ReadOnlySpan<double> volts, int liftedMask, long timeUs)
    {
        int openP = registers.IsLeadOffDc ? liftedMask & registers[RegisterFile.LoffSensP] : 0;
        int openN = registers.IsLeadOffDc ? liftedMask & registers[RegisterFile.LoffSensN] : 0;
        int reported = registers.AreComparatorsOn ? 0xFF : 0;
        registers.SetLeadOffStatus(openP & reported, openN & reported);
        int gpio = registers[RegisterFile.Gpio] >> 4;
        Store(0, 0xC00000 | (openP & reported) << 12 | (openN & reported) << 4 | gpio);

        double countsPerVolt = FullScale / Reference(timeUs);
        for (int channel = 0; channel < _channels; channel++)
        {
            int setting = registers[RegisterFile.Ch1Set + channel];
            if (setting >= 0x80)
            {
                Store(channel + 1, 0);
                continue;
            }

            double input = (setting & 7) switch
            {
                // With no skin to carry it, the lead-off current charges the input up to the supply.
                0 when ((openP | openN) >> channel & 1) != 0 =>
                    registers.IsSet(RegisterFile.LoffFlip, channel) ? -5 : 5,
                0 => Electrode(channel, channel < volts.Length ? volts[channel] : 0),
                5 => TestSignal(timeUs),
                _ => 0,
            };
            double noise = (NoiselessMask >> channel & 1) == 0 ? Noise() : 0;
            Store(channel + 1, Quantise((input + noise) * registers.Gain(channel) * countsPerVolt));
        }
    }

    // A reference that is off or still rising makes every input look too large.
    private double Reference(long timeUs)
    {
        double risen = registers.IsReferenceOn ? (timeUs - ReferenceOnAtUs) / ReferenceStartUs : 0;
        if (risen < 1)
        {
            violations.Add(registers.IsReferenceOn ? Violation.ReferenceNotSettled : Violation.ReferenceOff);
        }

        return registers.ReferenceVolts * Math.Clamp(risen, 1e-6, 1);
    }

    private double Electrode(int channel, double volts)
    {
        if (registers.SharesReference(channel) == options.Referential)
        {
            return volts;
        }

        // The negative input floats to a rail.
        if (options.Referential)
        {
            violations.Add(Violation.SharedReferenceOpen);
            return 5;
        }

        // One electrode of the pair is now measured against the common pin, and the other's half is lost.
        violations.Add(Violation.SharedReferenceClosed);
        return volts / 2;
    }

    private double TestSignal(long timeUs)
    {
        int setting = registers[RegisterFile.Config2];
        if ((setting & 0x10) == 0)
        {
            return 0;
        }

        double volts = registers.ReferenceVolts / ((setting & 4) == 0 ? 2400 : 1200);
        long cycles = (long)(timeUs / options.CycleUs);
        bool low = (setting & 3) != 3 && (cycles >> (20 - (setting & 1)) & 1) != 0;
        return low ? -volts : volts;
    }

    private double Noise() => options.NoiseVoltsRms + SupplyNoiseVoltsRms == 0
        ? 0
        : Math.Sqrt(options.NoiseVoltsRms * options.NoiseVoltsRms + SupplyNoiseVoltsRms * SupplyNoiseVoltsRms) * _random.Gaussian();

    private int Quantise(double counts)
    {
        double rounded = Math.Round(counts);
        if (rounded is >= -FullScale and < FullScale)
        {
            return (int)rounded;
        }

        ClippedSamples++;
        return rounded < 0 ? -FullScale : FullScale - 1;
    }

    private void Store(int word, int value)
    {
        Frame[3 * word] = (byte)(value >> 16);
        Frame[3 * word + 1] = (byte)(value >> 8);
        Frame[3 * word + 2] = (byte)value;
    }
}
