using EmgForce.Bench.Guidance;
using EmgForce.Bench.Page.Wearers;
using EmgForce.Client.Recorder;
using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Training;

namespace EmgForce.Bench.Page;

/// <summary>A repetition under way.</summary>
internal sealed record CueMoment(Repetition Repetition, double TimeS, double? Force);

// Recording and training.
internal sealed partial class Workbench
{
    private const int PostureChangeMs = 3000;

    public CueMoment? Cueing { get; private set; }

    public IReadOnlyList<string> Motions => _link is { } link ? CuePlan.For(link.Info.Limb).Motions : [];

    public void Plan(string[] motions, string[] postures, int rounds, string? forcePort) => Jobs.WhileIdle(() =>
    {
        WearerFolder wearer = RequireWearer();
        RequireLink();
        if (motions.Length == 0 || motions.Except(Motions).Any() || motions.Distinct().Count() < motions.Length)
        {
            throw new InputException($"Choose one or more of {string.Join(", ", Motions)}, each once.");
        }

        if (rounds is < 2 or > GuidedProtocol.MostRounds)
        {
            throw new InputException($"Choose 2 to {GuidedProtocol.MostRounds} rounds: the last one tests the model.");
        }

        var session = new Session(
            motions, postures, rounds, string.IsNullOrWhiteSpace(forcePort) ? null : forcePort, new Dictionary<int, Verdict>());
        session.Check();
        wearer.Begin(session);
    });

    /// <param name="only">A repetition to record again; otherwise all that are waiting.</param>
    public void Record(int? only) => Jobs.Start("record", () =>
    {
        (WearerFolder wearer, BoardLink link) = (RequireWearer(), RequireLink());
        Session session = wearer.RequireSession();
        Repetition[] wanted = [.. session.Protocol().Repetitions
            .Where(repetition => only is null ? !session.Verdicts.ContainsKey(repetition.Index) : repetition.Index == only)];
        return wanted.Length == 0 && only is not null
            ? throw new InputException($"There is no repetition {only}. Choose one from the list.")
            : cancel => link.WhileStopped(() => Record(link, wearer, wanted, cancel));
    });

    public void Train(string kind) => Jobs.Start("train", () =>
    {
        if (!Trainer.Kinds.Append(Trainer.Auto).Contains(kind))
        {
            throw new InputException($"There is no such model. Choose from: {Trainer.Auto}, {string.Join(", ", Trainer.Kinds)}.");
        }

        WearerFolder wearer = RequireWearer();
        BoardSetup board = RequireLink().Setup;
        return wearer.RequireSession().Lack() is { } lack ? throw Refusal.NotYet(lack) : cancel =>
        {
            var options = new TrainingOptions { Kind = kind, Board = board, Data = new DataOptions { RemoveLag = true } };

            // The trainer can be interrupted only where it reports, so it is left to end by itself.
            var training = Task.Run(() => Fit(wearer, options, cancel), cancel);
            (TrainedModel model, ModelNotes notes) = training.WaitAsync(cancel).GetAwaiter().GetResult();
            wearer.Save(model, notes);
        };
    });

    private void Record(BoardLink link, WearerFolder wearer, Repetition[] wanted, CancellationToken cancel)
    {
        Session session = wearer.RequireSession();
        using ForceGauge? gauge = session.ForcePort is { } port ? ForceGauge.Open(port, new ForceFormat(session.Motions)) : null;
        Simulation?.Play(false);
        string? posture = null;
        try
        {
            foreach ((int done, Repetition repetition) in wanted.Index())
            {
                double fraction = (double)done / wanted.Length;
                if (repetition.Posture != posture)
                {
                    Cueing = null;
                    Jobs.Report($"Change posture: {posture = repetition.Posture}", fraction);
                    cancel.WaitHandle.WaitOne(PostureChangeMs);
                }

                cancel.ThrowIfCancellationRequested();
                if (gauge is { Current: null })
                {
                    Jobs.Report("Waiting for the force gauge", fraction);
                }
                else
                {
                    Cueing = new CueMoment(repetition, 0, null);
                }

                string words = $"Repetition {done + 1} of {wanted.Length}: {repetition.Instruction}";
                void Show(RecordingProgress now)
                {
                    Cueing = new CueMoment(repetition, now.TimeS, now.Force?[repetition.Cue.Motion]);
                    Jobs.Report(words, fraction);
                    Simulation?.KeepInStep(now.TimeS < Repetition.Seconds);
                }

                Recording recording = session.Protocol().Record(
                    link.Client, repetition, wearer.RepetitionPath(repetition), Show, cancel, gauge);
                wearer.Save(repetition, RepetitionJudge.Judge(repetition, recording, wearer.RequireSession().Verdicts.Values));
            }
        }
        finally
        {
            Cueing = null;
            Simulation?.KeepInStep(false);
            Simulation?.Play(false);
        }
    }

    private (TrainedModel Model, ModelNotes Notes) Fit(WearerFolder wearer, TrainingOptions options, CancellationToken cancel)
    {
        void Tell(string text)
        {
            cancel.ThrowIfCancellationRequested();
            Jobs.Report(text);
        }

        Tell("Reading the recordings");
        Session session = wearer.RequireSession();
        IReadOnlyList<Recording> rounds = session.Protocol().JoinRounds(
            repetition => session.IsGood(repetition) ? RecordingReader.Read(wearer.RepetitionPath(repetition)) : null);
        Tell("Finding the largest model that the board can run");
        TrainingResult result = Trainer.Train(rounds, options, Tell);
        Tell("Looking for confused motions");
        int poor = session.Verdicts.Values.Count(verdict => !verdict.IsGood);
        string?[] notes =
        [
            .. result.FindFlaws().Select(flaw => $"Not fit to wear: {flaw}"),
            $"Scored with {result.HeldOut} held out; the model itself has learned from all rounds.",
            result.Model.Description.Source is { LagRemoved: true, LagMs: var lagMs }
                ? $"The muscles followed the cues by {lagMs} ms, which the model and its scores allow for." : null,
            poor > 0 ? $"Poor repetitions left out: {poor}." : null,
            result.Twin is null
                ? "The rounds differ too much in length to look for confused motions. Redo the poor repetitions." : null,
            result.Reason,
        ];
        return (result.Model, new ModelNotes(
            0, result.Model.Description.Kind, Tuning.Of(result.Model), Stale: false,
            [.. result.Validation.Targets.Select(target => new DofScore(target.Name, target.R2))],
            result.Twin is { } twin ? [.. Confusion.Find(twin(), rounds[^1])] : [],
            [.. notes.OfType<string>()]));
    }
}
