namespace EmgForce.Simulation.Wearer;

/// <summary>Who the wearer is, and what they are wired to. Equal settings give the same arm at every rate.</summary>
internal sealed record WearerSettings
{
    public const int MaxChannels = 16;

    /// <summary>Places the muscles and their motor units, and sets each electrode's offset and hum.</summary>
    public int AnatomySeed { get; init; } = 1;

    /// <summary>Bipolar electrodes, evenly spaced round the forearm.</summary>
    public int Channels { get; init; } = 8;

    public double MainsHz { get; init; } = 50;

    /// <summary>The typical peak of the mains fundamental; each channel has 0.5 to 1.5 times this.</summary>
    public double HumMicrovolts { get; init; } = 10;

    /// <summary>White noise, RMS at 1 kSPS. It grows with the square root of the rate.</summary>
    public double NoiseMicrovolts { get; init; } = 2;

    /// <summary>The largest electrode offset, before drift.</summary>
    public double OffsetMillivolts { get; init; } = 50;

    /// <summary>The share of the overall effort that reaches every muscle, antagonists included.</summary>
    public double CoContraction { get; init; } = 0.08;

    /// <summary>The relative standard deviation of each muscle's drive about what was intended.</summary>
    public double EffortWander { get; init; } = 0.12;

    /// <summary>From 0, fresh, to 1: conduction slows, the same effort takes more drive, and synergists take a larger share.</summary>
    public double Fatigue { get; init; }

    /// <summary>Whether the arm roams among postures, which changes the EMG. Otherwise it lies on a support.</summary>
    public bool ArmMoves { get; init; }

    internal void Validate()
    {
        Require(Channels, 1, MaxChannels, nameof(Channels));
        Require(MainsHz, 45, 65, nameof(MainsHz));
        Require(HumMicrovolts, 0, 1e6, nameof(HumMicrovolts));
        Require(NoiseMicrovolts, 0, 1e6, nameof(NoiseMicrovolts));
        Require(OffsetMillivolts, 0, 1000, nameof(OffsetMillivolts));
        Require(CoContraction, 0, 1, nameof(CoContraction));
        Require(Fatigue, 0, 1, nameof(Fatigue));
        Require(EffortWander, 0, 1, nameof(EffortWander));
    }

    private static void Require(double value, double least, double most, string name)
    {
        if (!(value >= least && value <= most))
        {
            throw new ArgumentOutOfRangeException(name, value, $"{name} must be from {least} to {most}.");
        }
    }
}
