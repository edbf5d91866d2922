namespace EmgForce.Training.Evaluation;

/// <summary>Says, beside a score, whether it allows for the wearer's lag behind the cues. That can halve or double it.</summary>
internal static class ScoreBasis
{
    public const string AsRecorded = "Scored against the targets as recorded, with no allowance for a wearer's lag behind a cue.";

    public static string OfValidation(SourceDescription source) => source switch
    {
        { LagRemoved: true } => $"The scores allow for the wearer's lag of {source.LagMs} ms behind the cues; 'evaluate' gives both kinds.",
        { Targets: TargetKind.Force } => "Scored against the measured force, which needs no allowance for lag.",
        _ => AsRecorded,
    };
}
