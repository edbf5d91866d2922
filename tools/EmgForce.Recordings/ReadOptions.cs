namespace EmgForce.Recordings;

/// <summary>
/// What the user knows better than the file. A list holds labels, patterns with *, signal numbers from 1 and ranges
/// such as 2-9; an empty list leaves that role to the reader.
/// </summary>
internal sealed record ReadOptions
{
    /// <summary>Rows per second, for a table.</summary>
    public double? RateHz { get; init; }

    public IReadOnlyList<string> Emg { get; init; } = [];

    /// <summary>The labels of a model's channels, which are taken as EMG where nothing else is.</summary>
    public IReadOnlyList<string> LikelyEmg { get; init; } = [];

    public IReadOnlyList<string> Imu { get; init; } = [];

    public IReadOnlyList<string> Target { get; init; } = [];

    /// <summary>The unit of a table's time column that states none: s, ms, us or ns.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>A point or a comma, for a table whose numbers can be read either way.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The name or number of the code page of text that is not Unicode. Windows-1252 where null.</summary>
    public string? Encoding { get; init; }
}
