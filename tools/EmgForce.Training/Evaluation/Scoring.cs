namespace EmgForce.Training.Evaluation;

/// <summary>A target and its estimate at the scored ticks, on the recording's clock. Ticks rise, and may have gaps.</summary>
internal sealed record Trace(string Name, string Unit, double[] TimesS, double[] Truth, double[] Estimates);

/// <summary>Judges estimates on a fixed clock, each tick by the newest estimate that existed by then.</summary>
internal static class Scoring
{
    private const double TickS = 0.025;
    private const double FirstTickS = 0.5;

    public static Score Score(Playback playback, Recording recording, double fromS = 0) =>
        Score(Traces(playback, recording, fromS));

    public static Score Score(IReadOnlyList<Trace> traces) =>
        new([.. traces.Select(trace => TargetScore.Of(trace.Name, trace.Truth, trace.Estimates))]);

    public static IReadOnlyList<Trace> Traces(Playback playback, Recording recording, double fromS = 0)
    {
        IReadOnlyList<Signal> targets = Matching.Targets(recording, playback.Targets.Select(t => t.Name), "the model");
        double[] ticks = Ticks(targets, recording, fromS);
        int[] decisions = [.. ticks.Select(playback.DecisionAt)];
        return [.. targets.Select((target, dof) => new Trace(
            playback.Targets[dof].Name,
            playback.Targets[dof].Unit,
            ticks,
            [.. ticks.Select(tick => ValueAt(target, tick) * Matching.UnitRatio(target.Unit, playback.Targets[dof].Unit))],
            [.. decisions.Select(decision => decision < 0 ? 0 : playback.Estimate(decision, dof))]))];
    }

    /// <summary>The newest sample at or before a time.</summary>
    public static double ValueAt(Signal signal, double timeS) =>
        signal.Samples[Math.Clamp((int)((timeS * signal.RateHz) + 1e-6), 0, signal.Samples.Length - 1)];

    internal static double EndS(IReadOnlyList<Signal> targets, Recording recording) =>
        Math.Min(targets.Min(target => target.Seconds), recording.WithRole(SignalRole.Emg).Max(emg => emg.Seconds));

    internal static double[] Ticks(IReadOnlyList<Signal> targets, Recording recording, double fromS = 0)
    {
        int count = Math.Max(0, (int)Math.Ceiling((EndS(targets, recording) - TickS - FirstTickS) / TickS));
        double[] ticks = [.. Enumerable.Range(0, count).Select(tick => FirstTickS + (tick * TickS)).Where(tick => tick >= fromS)];
        return ticks.Length > 0 ? ticks
            : throw new InputException($"{recording.Name} ends within the first half second, which is not scored. Use a longer recording.");
    }
}
