using System.Text.Json.Serialization;

namespace EmgForce.Training.Health;

internal enum FindingKind
{
    Gap,
    RepeatedRows,
    Dead,
    Clipping,
    Duplicate,
    MainsHum,
    Envelope,
    TargetSpikes,
    Interference,
    Noise,
}

/// <summary>Something wrong with a recording.</summary>
/// <param name="Kind">Which check found it.</param>
/// <param name="Signal">A label, or null if it concerns them all.</param>
/// <param name="Message">What was seen, and what to do about it.</param>
internal sealed record Finding(FindingKind Kind, string? Signal, string Message)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? FrequencyHz { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? FromS { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? ToS { get; init; }
}
