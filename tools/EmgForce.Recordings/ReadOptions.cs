namespace EmgForce.Recordings;

/// <summary>
/// What the user knows better than the file. A list holds labels, patterns with *, signal numbers from 1 and ranges
/// such as 2-9; an empty list leaves that role to the reader.
/// </summary>
public sealed record ReadOptions
{
    /// <summary>Rows per second, for a table.</summary>
    public double? RateHz { get; init; }

    public IReadOnlyList<string> Emg { get; init; } = [];

    public IReadOnlyList<string> Imu { get; init; } = [];

    public IReadOnlyList<string> Target { get; init; } = [];
}
