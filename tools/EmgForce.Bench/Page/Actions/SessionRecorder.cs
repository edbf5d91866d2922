using EmgForce.Bench.Guidance;
using EmgForce.Bench.Page.Wearers;
using EmgForce.Client.Recorder;
using EmgForce.Recordings;

namespace EmgForce.Bench.Page.Actions;

internal sealed record CueProgress(Repetition Repetition, double TimeS, double? Force);

/// <summary>Plans a session, and cues, records and judges its repetitions.</summary>
internal sealed class SessionRecorder(Jobs jobs, WearerList wearers, BoardConnection connection, TimeProvider time)
{
    private static readonly TimeSpan PostureChange = TimeSpan.FromSeconds(3);

    public CueProgress? Cueing { get; private set; }

    public bool IsRecordingStill { get; private set; }

    public IReadOnlyList<string> Motions => connection.Link is { } link ? CuePlan.For(link.Info.Limb).Motions : [];

    public void Plan(string[] motions, string[] postures, int rounds, string? forcePort) => jobs.WhileIdle(() =>
    {
        WearerFolder wearer = wearers.Require();
        connection.Require();
        if (motions.Length == 0 || motions.Except(Motions).Any() || motions.Distinct().Count() < motions.Length)
        {
            throw new InputException($"Choose one or more of {string.Join(", ", Motions)}, each once.");
        }

        if (rounds is < 2 or > GuidedProtocol.MostRounds)
        {
            throw new InputException($"Choose 2 to {GuidedProtocol.MostRounds} rounds: the last one tests the model.");
        }

        var session = new Session(
            motions, postures, rounds, string.IsNullOrWhiteSpace(forcePort) ? null : forcePort, new Dictionary<int, Verdict>(),
            Pairs: true);
        session.Check();
        wearer.Begin(session);
    });

    /// <param name="only">A repetition to record again; otherwise all that are waiting.</param>
    public void Record(int? only) => jobs.Start("record", () =>
    {
        (WearerFolder wearer, BoardLink link) = (wearers.Require(), connection.Require());
        Session session = wearer.RequireSession();
        Repetition[] wanted = [.. session.Protocol().Repetitions
            .Where(repetition => only is null ? !session.Verdicts.ContainsKey(repetition.Index) : repetition.Index == only)];
        return wanted.Length == 0 && only is not null
            ? throw new InputException($"There is no repetition {only}. Choose one from the list.")
            : cancel => link.WhileStopped(() => Record(link, wearer, wanted, cancel));
    });

    /// <summary>Records the daily activity, or records it again.</summary>
    public void RecordStill() => jobs.Start("record", () =>
    {
        (WearerFolder wearer, BoardLink link) = (wearers.Require(), connection.Require());

        // A plan with nothing recorded gives its folder to the next plan, whose motions may differ.
        return wearer.RequireSession().Verdicts.Count == 0
            ? throw new NotReadyException("No motion is recorded yet. Record them first.")
            : cancel => link.WhileStopped(() => RecordStill(link, wearer, cancel));
    });

    private void RecordStill(BoardLink link, WearerFolder wearer, CancellationToken cancel)
    {
        var activity = new DailyActivity(wearer.RequireSession().Motions);
        void Show(RecordingProgress now)
        {
            jobs.Report(activity.WordsAt(now.TimeS), Math.Floor(now.TimeS) / DailyActivity.Seconds);
            connection.Simulation?.KeepInStep(now.TimeS < DailyActivity.Seconds);
        }

        IsRecordingStill = true;
        try
        {
            connection.Simulation?.Play(false);
            activity.Record(link.Client, wearer.StillPath, Show, note: null, cancel);
            wearer.OutdateModel();
        }
        finally
        {
            IsRecordingStill = false;
            connection.Simulation?.KeepInStep(false);
            connection.Simulation?.Play(false);
        }
    }

    private void Record(BoardLink link, WearerFolder wearer, Repetition[] wanted, CancellationToken cancel)
    {
        Session session = wearer.RequireSession();
        using ForceGauge? gauge = session.ForcePort is { } port ? ForceGauge.Open(port, new ForceFormat(session.Motions)) : null;
        connection.Simulation?.Play(false);
        string? posture = null;
        try
        {
            foreach ((int done, Repetition repetition) in wanted.Index())
            {
                double fraction = (double)done / wanted.Length;
                if (repetition.Posture != posture)
                {
                    Cueing = null;
                    posture = repetition.Posture;
                    jobs.Report($"Change posture: {posture}", fraction);
                    Task.Delay(PostureChange, time, cancel).GetAwaiter().GetResult();
                }

                cancel.ThrowIfCancellationRequested();
                if (gauge is { Current: null })
                {
                    jobs.Report("Waiting for the force gauge", fraction);
                }
                else
                {
                    Cueing = new CueProgress(repetition, 0, null);
                }

                string words = $"Repetition {done + 1} of {wanted.Length}: {repetition.Instruction}";
                void Show(RecordingProgress now)
                {
                    Cueing = new CueProgress(repetition, now.TimeS, now.Force?[repetition.Cue.Motion]);
                    jobs.Report(words, fraction);
                    connection.Simulation?.KeepInStep(now.TimeS < Repetition.Seconds);
                }

                Recording recording = session.Protocol().Record(
                    link.Client, repetition, wearer.RepetitionPath(repetition), Show, cancel, gauge);
                wearer.Save(repetition, RepetitionJudge.Judge(repetition, recording, wearer.RequireSession().Verdicts.Values));
            }
        }
        finally
        {
            Cueing = null;
            connection.Simulation?.KeepInStep(false);
            connection.Simulation?.Play(false);
        }
    }
}
