namespace EmgForce.Recordings;

/// <summary>Signals that start at the same instant, each at its own rate.</summary>
/// <param name="Name">The path or title by which messages refer to it.</param>
/// <param name="Signals">In the file's order.</param>
public sealed record Recording(string Name, IReadOnlyList<Signal> Signals)
{
    /// <summary>What the reader assumed or repaired, for the user to see.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<Signal> WithRole(SignalRole role) => [.. Signals.Where(signal => signal.Role == role)];
}
