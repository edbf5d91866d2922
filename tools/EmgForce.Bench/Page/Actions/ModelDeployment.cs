using System.Buffers.Binary;
using EmgForce.Bench.Page.Wearers;
using EmgForce.Boards.ModelFiles;

namespace EmgForce.Bench.Page.Actions;

/// <summary>Tries, tunes and deploys the wearer's model, and brings back the one before.</summary>
internal sealed class ModelDeployment(Jobs jobs, WearerList wearers, BoardConnection connection, LimbHolds holds)
{
    public bool IsTrying => !holds.IsStopPending && IsOnBoard && connection.Link is { Info.Status.Stopped: false };

    public bool IsDeployed => IsOnBoard && Placed is { Kept: true };

    public bool CanUndo => Placed is { Replaced: { } replaced } && connection.Link?.Info.PreviousModel?.Id == replaced;

    private Placement? Placed =>
        wearers.Current?.Record.Placement is { } placed && connection.Link is { Failure: null } link && link.Info.ActiveModel?.Id == placed.Id
            ? placed : null;

    private bool IsOnBoard =>
        Placed is { } placed && wearers.Current?.Record.Model is { } model
            && (placed.Model, placed.Tuning) == (model.Number, model.Tuning);

    public void Place(bool keep) => jobs.Start(keep ? "deploy" : "try", () =>
    {
        (WearerFolder wearer, BoardLink link) = (wearers.Require(), connection.Require());
        wearer.RequireModel();
        return cancel => Place(link, wearer, keep, cancel);
    });

    public void Shape(double? speed, double? deadBand) => jobs.Start("shape", () =>
    {
        WearerFolder wearer = wearers.Require();
        ModelNotes notes = wearer.RequireModel();
        Tuning tuning = new Tuning(speed ?? notes.Tuning.Speed, deadBand ?? notes.Tuning.DeadBand).Checked();
        BoardLink? trying = IsTrying ? connection.Link : null;
        return cancel =>
        {
            tuning.Apply(TrainedModel.Load(wearer.TrainedPath(notes.Number))).Save(wearer.ModelPath(notes.Number));
            wearer.Save(wearer.Record with { Model = notes with { Tuning = tuning } });
            if (trying is not null)
            {
                Place(trying, wearer, keep: false, cancel);
            }
        };
    });

    public void Undo() => jobs.Start("undo", () =>
    {
        (WearerFolder wearer, BoardLink link) = (wearers.Require(), connection.Require());
        return !CanUndo ? throw new NotReadyException("The board has no earlier model to go back to.")
            : cancel => link.WhileStopped(() =>
        {
            jobs.Report("Bringing back the earlier model");
            link.Client.Rollback();
            wearer.Save(wearer.Record with { Placement = null });
            link.Arm(cancel);
        });
    });

    private static uint IdOf(TrainedModel model) => BinaryPrimitives.ReadUInt32LittleEndian(model.Bytes.AsSpan(^sizeof(uint)));

    private void Place(BoardLink link, WearerFolder wearer, bool keep, CancellationToken cancel) => link.WhileStopped(() =>
    {
        TrainedModel model = wearer.LoadModel();
        uint id = IdOf(model);
        link.Client.Unsubscribe();

        // The board keeps two models. One trial gives way to the next, so that the other stays the wearer's own.
        if (CanUndo && Placed is { Kept: false } trial && trial.Id != id)
        {
            link.Client.Rollback();
            link.Refresh();
        }

        // What the page did not put there is the wearer's own.
        ModelNotes notes = wearer.RequireModel();
        var placement = new Placement(id, Placed?.Replaced, Placed?.Kept ?? true, notes.Number, notes.Tuning);
        if (link.Info.ActiveModel?.Id != id)
        {
            // Noted first, so that a crash cannot leave a trial on the board that nothing can undo.
            placement = placement with { Replaced = placement.Kept ? link.Info.ActiveModel?.Id : null, Kept = false };
            wearer.Save(wearer.Record with { Placement = placement });
            link.Client.Deploy(model, progress: sent =>
            {
                cancel.ThrowIfCancellationRequested();
                jobs.Report("Sending the model", sent);
            });
        }

        wearer.Save(wearer.Record with { Placement = placement with { Kept = keep || placement.Kept } });
        link.Hand.Reset(model.Description.Targets.Select(target => target.Name));
        connection.Simulation?.Play(true);
        link.Arm(cancel);
    });

    // A model that was only tried must not stay because the page was closed, or went on to another wearer or board.
    public void EndTrial()
    {
        if (connection.Link is not { } link || Placed is not { Kept: false })
        {
            return;
        }

        try
        {
            link.Client.Stop();
            if (CanUndo)
            {
                link.Client.Rollback();
            }

            link.Refresh();
        }
        catch (InputException)
        {
            // The wearer's folder still records the trial, so the next run offers the undo.
        }
    }
}
