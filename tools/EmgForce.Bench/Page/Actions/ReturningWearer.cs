using EmgForce.Bench.Page.Wearers;
using EmgForce.Boards.ModelFiles;
using EmgForce.Recordings;
using EmgForce.Training;
using EmgForce.Training.Continuing;

namespace EmgForce.Bench.Page.Actions;

/// <summary>Goes on from the model of a wearer's earlier session, where that suits the new one.</summary>
internal static class ReturningWearer
{
    /// <summary>A continued model that scores below this must also beat a new one.</summary>
    private const double SureR2 = 0.75;

    /// <summary>The number of the newest model that has not seen the present session, if there is one.</summary>
    public static int? EarlierModel(WearerRecord record) =>
        record.Model is not { } model ? null
        : model.Session == record.Session ? model.Earlier
        : model.Stale ? model.Number : null;

    public static TrainingResult Train(WearerFolder wearer, IReadOnlyList<Recording> rounds, TrainingOptions options, Action<string> tell)
    {
        TrainingResult? continued = EarlierModel(wearer.Record) is { } number ? Continue(wearer, number, rounds, options, tell) : null;
        if (continued?.Validation.R2 >= SureR2)
        {
            return continued;
        }

        tell("Finding the largest model that the board can run");
        TrainingResult anew = Trainer.Train(rounds, options, tell);
        return continued?.Validation.R2 > anew.Validation.R2 ? continued : anew;
    }

    private static TrainingResult? Continue(
        WearerFolder wearer, int number, IReadOnlyList<Recording> rounds, TrainingOptions options, Action<string> tell)
    {
        try
        {
            var earlier = TrainedModel.Load(wearer.TrainedPath(number));
            ModelDescription known = earlier.Description;
            Session session = wearer.RequireSession();
            bool suits = (options.Kind == Trainer.Auto || options.Kind == known.Kind)
                && known.Targets.Select(target => target.Name).SequenceEqual(session.Motions)
                && (known.Source.Targets == TargetKind.Force) == (session.ForcePort is not null)

                // A model of an earlier release would never gain an intent classifier.
                && earlier.Model.Intent is not null;
            return suits ? ContinuedTraining.Train(earlier, rounds, options, tell) : null;
        }
        catch (InputException)
        {
            // It is gone, damaged, or made for another board. A new model needs none of it.
            return null;
        }
    }
}
