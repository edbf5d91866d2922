using EmgForce.Bench.Guidance;
using EmgForce.Client.Recorder;

namespace EmgForce.Bench.Page.Displays;

/// <summary>One viewer's live events.</summary>
internal sealed class LiveFeed(Workbench bench)
{
    private const int SpectrumEveryMs = 250;

    private long _place;
    private long _spectrumDueMs;

    public string NextJson()
    {
        Traces? traces = bench.Scope.Since(ref _place);
        bool spectrumDue = traces is not null && Environment.TickCount64 >= _spectrumDueMs;
        _spectrumDueMs = spectrumDue ? Environment.TickCount64 + SpectrumEveryMs : _spectrumDueMs;
        return PageJson.Write(new
        {
            Traces = traces,
            Spectrum = spectrumDue ? bench.Scope.Spectrum() : null,
            LevelsUv = traces is null ? null : bench.Scope.LevelsUv(),
            Cue = bench.Cueing is { } cueing ? Describe(cueing) : null,
            Hand = bench.IsTrying ? bench.Link?.Hand.Joints : null,
            Reach = bench.Reaching is { } reaching ? Describe(reaching) : null,
        });
    }

    private static object Describe(CueMoment now) => new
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

    private static object Describe(ReachMoment now) => new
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
