using EmgForce.Control.Safety;

namespace EmgForce.Training.Evaluation;

/// <summary>How much of a playback the limb spent paused for one reason.</summary>
/// <param name="Reason">As the status names it.</param>
/// <param name="Share">Of all decisions.</param>
/// <param name="FirstS">When it first paused for this.</param>
internal sealed record PauseShare(HoldReason Reason, double Share, double FirstS)
{
    /// <summary>The longest first.</summary>
    public static PauseShare[] Of(Playback playback) =>
    [
        .. playback.Decisions.Zip(playback.TimesS, (decision, timeS) => (decision.Hold, TimeS: timeS))
            .Where(each => each.Hold >= HoldReason.Knock)
            .GroupBy(each => each.Hold)
            .Select(held => new PauseShare(held.Key, (double)held.Count() / playback.Decisions.Count, held.First().TimeS))
            .OrderByDescending(pause => pause.Share),
    ];
}
