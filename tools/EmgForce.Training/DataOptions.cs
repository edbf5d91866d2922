namespace EmgForce.Training;

/// <summary>How recordings become a training set.</summary>
internal sealed record DataOptions
{
    /// <summary>The most channels to use; by default as many as the board has.</summary>
    public int? Channels { get; init; }

    /// <summary>Detected if not given.</summary>
    public TargetKind? Targets { get; init; }

    /// <summary>If not given, a ring, unless the board says otherwise or only some channels are used.</summary>
    public ElectrodeLayout? Electrodes { get; init; }

    /// <summary>Whether cues are moved to when the wearer followed them.</summary>
    public bool RemoveLag { get; init; }

    /// <summary>Recordings from the same electrodes in which nothing is to move. They need no target.</summary>
    public IReadOnlyList<Recording> Still { get; init; } = [];

    /// <summary>Whether surplus channels are cut from the end, so that no electrode has to move.</summary>
    internal bool KeepWiring { get; init; }
}
