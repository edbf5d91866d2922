using EmgForce.Bench.Page.Wearers;
using EmgForce.Boards.ModelFiles;

namespace EmgForce.Bench.Page.Actions;

/// <summary>Stores the wearer's newest model on the board, or brings back the one before. Both lift only the page's own stop.</summary>
internal sealed class ModelDeployment(Jobs jobs, WearerList wearers, BoardConnection connection, LimbHolds holds)
{
    public bool IsDeployed => connection.Live is { IsOnTrial: false } link && link.Runs(wearers.Current?.ModelId);

    /// <summary>The board's earlier model may be someone else's, so only one that this wearer's deploy replaced is offered.</summary>
    public bool CanUndo => connection.Live?.Info is { ActiveModel: { } active } info && (info.TrialModel is not null
        || (wearers.Current?.Record.Deployment is { Replaced: not null } last
            && (last.Id, last.Replaced) == (active.Id, info.PreviousModel?.Id)));

    public void Deploy() => jobs.Start("deploy", () =>
    {
        (WearerFolder wearer, BoardLink link) = (wearers.Require(), connection.Require());
        (TrainedModel model, ModelNotes notes) = (wearer.LoadModel(), wearer.RequireModel());
        return cancel => link.WhileStopped(() =>
        {
            link.Client.Unsubscribe();
            link.EndTrial();
            if (link.Info.ActiveModel?.Id != wearer.ModelId)
            {
                // Noted first, so that a crash cannot lose the undo.
                uint? replaced = link.Info.ActiveModel?.Id;
                wearer.Save(wearer.Record with { Deployment = new(wearer.ModelId!.Value, replaced, true, notes.Number, notes.Tuning) });
                link.Client.Deploy(model, progress: jobs.Reporter("Sending the model", cancel));
            }

            link.Hand.Reset(model.Description.Targets.Select(target => target.Name));
            holds.Resume(link, cancel);
        });
    });

    public void Undo() => jobs.Start("undo", () =>
    {
        (WearerFolder wearer, BoardLink link) = (wearers.Require(), connection.Require());

        // Decided now: a trial that lapses meanwhile must not turn this into a rollback.
        bool endsTrial = link.IsOnTrial;
        return !CanUndo ? throw new NotReadyException("The board has no earlier model to go back to.") : cancel => link.WhileStopped(() =>
        {
            jobs.Report("Bringing back the earlier model");
            link.EndTrial();
            if (!endsTrial)
            {
                link.Client.Rollback();
                wearer.Save(wearer.Record with { Deployment = null });
            }

            holds.Resume(link, cancel);
        });
    });
}
