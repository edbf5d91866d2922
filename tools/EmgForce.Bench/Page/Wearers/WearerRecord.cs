using System.Text.Json.Serialization;
using EmgForce.Bench.Guidance;
using EmgForce.Bench.Reaching;

namespace EmgForce.Bench.Page.Wearers;

/// <summary>All that the page knows of a wearer, as it is kept in their folder.</summary>
internal sealed record WearerRecord(string Name)
{
    /// <summary>The number of the newest session, or 0.</summary>
    public int Session { get; init; }

    public ModelNotes? Model { get; init; }

    public ReachScore? Reach { get; init; }

    [JsonPropertyName("placement")]
    public DeploymentRecord? Deployment { get; init; }
}

internal sealed record DofScore(string Dof, double? R2)
{
    public string Word => R2 switch { null => "untested", >= 0.75 => "good", >= 0.5 => "fair", _ => "poor" };
}

/// <param name="Number">Names its files.</param>
/// <param name="Stale">Something has been recorded or planned since.</param>
/// <param name="Session">The number of the session that it learned from; 0 in release 1.0's files.</param>
/// <param name="Earlier">The number of the newest model from before that session.</param>
internal sealed record ModelNotes(
    int Number, string Kind, Tuning Tuning, bool Stale, DofScore[] Scores, Confusion[] Confusions, string[] Notes,
    int Session = 0, int? Earlier = null);

/// <summary>The model that the page last stored on a board.</summary>
/// <param name="Id">Its checksum.</param>
/// <param name="Replaced">That of the model that an undo brings back.</param>
/// <param name="Kept">False only in release 1.0's files, for a trial. That release needs the field.</param>
/// <param name="Model">Its number among the wearer's.</param>
internal sealed record DeploymentRecord(uint Id, uint? Replaced, bool Kept, int Model, Tuning Tuning);
