using EmgForce.Bench.Guidance;
using EmgForce.Bench.Page.Actions;
using EmgForce.Client.Recorder;

namespace EmgForce.Bench.Page.Displays;

/// <summary>One viewer's live events.</summary>
internal sealed class LiveFeed(Fitting fitting)
{
    private static readonly TimeSpan SpectrumEvery = TimeSpan.FromMilliseconds(250);

    private long _place;
    private long _spectrumAt;

    public string NextJson()
    {
        Traces? traces = fitting.Connection.Scope.Since(ref _place);
        bool spectrumDue = traces is not null && fitting.Options.Time.GetElapsedTime(_spectrumAt) >= SpectrumEvery;
        _spectrumAt = spectrumDue ? fitting.Options.Time.GetTimestamp() : _spectrumAt;
        return PageJson.Write(new
        {
            Traces = traces,
            Spectrum = spectrumDue ? fitting.Connection.Scope.Spectrum() : null,
            LevelsUv = traces is null ? null : fitting.Connection.Scope.LevelsUv(),
            Cue = fitting.Recorder.Cueing is { } cueing ? Describe(cueing) : null,
            Hand = fitting.Trial.IsTrying ? fitting.Connection.Link?.Hand.Joints : null,
            Reach = fitting.Reaching.Progress is { } reaching ? Describe(reaching) : null,
        });
    }

    private static object Describe(CueProgress now) => new
    {
        Repetition = now.Repetition.Index,
        Phase = now.Repetition.PhaseAt(now.TimeS),
        now.TimeS,
        Repetition.Seconds,
        now.Repetition.Cue.OnsetS,
        Cue.RampS,
        Cue.HoldS,
        Level = Math.Abs(now.Repetition.Cue.LevelAt(now.TimeS)),
        now.Force,
    };

    private static object Describe(ReachProgress now) => new
    {
        Number = Math.Min(now.View.Done + 1, now.View.Count),
        Of = now.View.Count,
        now.Dofs,
        Cursor = (double[])[now.View.X, now.View.Y],
        Target = now.View.Target is { } target ? (double[])[target.X, target.Y] : null,
        Radius = now.View.Target?.Width / 2 ?? 0,
        now.View.Dwell,
        now.View.SecondsLeft,
    };
}
