using EmgForce.Bench.Guidance;
using EmgForce.Bench.Page.Wearers;
using EmgForce.Boards.ModelFiles;
using EmgForce.Control;
using EmgForce.Recordings;
using EmgForce.Training;
using EmgForce.Training.Evaluation;

namespace EmgForce.Bench.Page.Actions;

/// <summary>Trains a model on the wearer's session, for the board that is connected.</summary>
internal sealed class SessionTrainer(Jobs jobs, WearerList wearers, BoardConnection connection)
{
    public void Train(string kind) => jobs.Start("train", () =>
    {
        if (!Trainer.Kinds.Append(Trainer.Auto).Contains(kind))
        {
            throw new InputException($"There is no such model. Choose from: {Trainer.Auto}, {string.Join(", ", Trainer.Kinds)}.");
        }

        WearerFolder wearer = wearers.Require();
        BoardSetup board = connection.Require().Setup;
        return wearer.RequireSession().Lack() is { } lack ? throw new NotReadyException(lack) : cancel =>
        {
            var options = new TrainingOptions { Kind = kind, Board = board, Data = new DataOptions { RemoveLag = true } };

            // The trainer can be interrupted only where it reports, so it is left to end by itself.
            var training = Task.Run(() => Fit(wearer, options, cancel), cancel);
            (TrainedModel model, ModelNotes notes) = training.WaitAsync(cancel).GetAwaiter().GetResult();
            wearer.Save(model, notes);
        };
    });

    private (TrainedModel Model, ModelNotes Notes) Fit(WearerFolder wearer, TrainingOptions options, CancellationToken cancel)
    {
        void Tell(string text)
        {
            cancel.ThrowIfCancellationRequested();
            jobs.Report(text);
        }

        Tell("Reading the recordings");
        Session session = wearer.RequireSession();
        IReadOnlyList<Recording> rounds = session.Protocol().JoinRounds(
            repetition => session.IsGood(repetition) ? RecordingReader.Read(wearer.RepetitionPath(repetition)) : null);
        Recording[] still = File.Exists(wearer.StillPath) ? [RecordingReader.Read(wearer.StillPath)] : [];
        TrainingResult result = ReturningWearer.Train(wearer, rounds, options with { Data = options.Data with { Still = still } }, Tell);
        Tell("Looking for confused motions");
        int poor = session.Verdicts.Values.Count(verdict => !verdict.IsGood);
        string?[] notes =
        [
            .. result.FindFlaws().Select(flaw => $"Not fit to wear: {flaw}"),
            $"Scored with {result.HeldOut} held out; the model itself has learned from all rounds.",
            still.Length > 0 ? "It has also learned to keep still during the daily activity." : null,
            ScoreBasis.OfValidation(result.Model.Description.Source),
            poor > 0 ? $"Poor repetitions left out: {poor}." : null,
            result.HoldoutModel is null
                ? "The rounds differ too much in length to look for confused motions. Redo the poor repetitions." : null,
            result.Reason,
        ];
        return (result.Model, new ModelNotes(
            0, result.Model.Description.Kind, Tuning.Of(result.Model), Stale: false,
            [.. result.Validation.Targets.Select(target => new DofScore(target.Name, target.R2))],
            result.HoldoutModel is { } build ? [.. Confusion.Find(build(), rounds[^1])] : [],
            [.. notes.OfType<string>()],
            wearer.Record.Session,
            ReturningWearer.EarlierModel(wearer.Record)));
    }
}
