namespace EmgForce.Training.Cues;

/// <summary>A score against the cues as the wearer followed them.</summary>
/// <param name="LagMs">How far the cues were delayed.</param>
/// <param name="R2">The mean over the targets that vary.</param>
/// <param name="Targets">Each one's score.</param>
internal sealed record LaggedScore(int LagMs, double? R2, IReadOnlyList<TargetScore> Targets)
{
    /// <summary>
    /// The lag is the one that training found or, failing that, the recording's own. The estimates have no say in it, so a
    /// slow model is not excused.
    /// </summary>
    /// <returns>Null for measured force, and for cues with no clear lag.</returns>
    public static LaggedScore? Of(IReadOnlyList<Trace> traces, Recording recording, SourceDescription? trainedOn)
    {
        IReadOnlyList<Signal> cues = Matching.Targets(recording, traces.Select(trace => trace.Name), "the model");
        bool areCues = trainedOn?.Targets is { } kind ? kind == TargetKind.Cue : TargetKinds.AreCues(recording, cues);
        if (!areCues || (trainedOn?.LagMs ?? OwnLagMs(recording, cues)) is not int foundMs)
        {
            return null;
        }

        int lagMs = Math.Max(0, foundMs);
        Score score = Scoring.Score([.. traces.Zip(cues, (trace, cue) => Against(ReactionLag.Delay(cue, lagMs), trace))]);
        return new LaggedScore(lagMs, score.R2, score.Targets);
    }

    private static int? OwnLagMs(Recording recording, IReadOnlyList<Signal> cues) =>
        ReactionLag.EstimateMs(Envelopes.Of([recording.WithRole(SignalRole.Emg)], [cues], [TrainingSet.BadStretches(recording, _ => { })]));

    private static Trace Against(Signal cue, Trace trace)
    {
        double ratio = Matching.UnitRatio(cue.Unit, trace.Unit);
        return trace with { Truth = [.. trace.TimesS.Select(timeS => Scoring.ValueAt(cue, timeS) * ratio)] };
    }
}
