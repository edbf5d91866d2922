using EmgForce.Devices.Ads1299;

namespace EmgForce.Simulation.Chips;

/// <summary>A simulated chip and the bus that it sits on. The defaults are an ideal ADS1299, wired correctly.</summary>
internal sealed record ChipOptions
{
    public ChipKind Kind { get; init; } = ChipKind.Ads1299;

    /// <summary>Replaces the usual content of the ID register, as another revision or an R version does.</summary>
    public byte? Id { get; init; }

    public int SpiMode { get; init; } = 1;

    /// <summary>The bus clock. Bytes follow each other with no gap.</summary>
    public int SpiClockHz { get; init; } = 4_000_000;

    /// <summary>The master clock's relative error: 0.01 runs 1 % fast.</summary>
    public double ClockError { get; init; }

    /// <summary>White Gaussian noise at each amplifier's input.</summary>
    public double NoiseVoltsRms { get; init; }

    public int NoiseSeed { get; init; }

    /// <summary>Whether the board leaves the negative inputs open, and has its reference electrode on SRB1.</summary>
    public bool Referential { get; init; }

    internal int Channels => Kind switch
    {
        ChipKind.Ads1299 or ChipKind.Ads1298 => 8,
        ChipKind.Ads1299x6 or ChipKind.Ads1296 => 6,
        ChipKind.Ads1299x4 or ChipKind.Ads1294 => 4,
        _ => throw new InvalidOperationException($"There is no simulation of the chip kind {Kind}."),
    };

    internal bool IsAds1299 => Kind is ChipKind.Ads1299 or ChipKind.Ads1299x6 or ChipKind.Ads1299x4;

    /// <summary>One period of the master clock, nominally 2.048 MHz.</summary>
    internal double CycleUs => 1 / (2.048 * (1 + ClockError));
}
