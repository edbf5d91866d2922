namespace EmgForce.Recordings;

/// <summary>Signals that start at the same instant, each at its own rate.</summary>
/// <param name="Name">The path or title by which messages refer to it.</param>
/// <param name="Signals">In the file's order.</param>
internal sealed record Recording(string Name, IReadOnlyList<Signal> Signals)
{
    /// <summary>What the reader assumed or repaired, for the user to see.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The board that made it, if <c>emgforce</c> recorded it.</summary>
    public RecordingOrigin? Origin { get; init; }

    /// <summary>What that board had measured of its processor.</summary>
    public ProcessorSpeed? Speed { get; init; }

    public IReadOnlyList<Annotation> Annotations { get; init; } = [];

    /// <summary>When the first sample was taken, by which files are joined. Null where the file does not say.</summary>
    internal StartTime? Start { get; init; }

    public IReadOnlyList<Signal> WithRole(SignalRole role) => [.. Signals.Where(signal => signal.Role == role)];
}

/// <param name="Board">The name in its description.</param>
/// <param name="Chip">The front end, as the driver's <c>ChipKind</c> names it.</param>
internal sealed record RecordingOrigin(string Board, string Chip);
