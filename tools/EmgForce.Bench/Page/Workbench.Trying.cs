using System.Buffers.Binary;
using EmgForce.Bench.Page.Wearers;
using EmgForce.Bench.Reaching;
using EmgForce.Client;
using EmgForce.Client.Monitoring;
using EmgForce.Recordings;
using EmgForce.Simulation.Wearer;
using EmgForce.Training;

namespace EmgForce.Bench.Page;

/// <summary>The reaching test under way.</summary>
internal sealed record ReachMoment(string[] Dofs, ReachView View);

// Trying, reaching, deploying and undoing.
internal sealed partial class Workbench
{
    private const int MostTargets = 60;

    public ReachMoment? Reaching { get; private set; }

    public bool IsTrying => Volatile.Read(ref _stopsUnderWay) == 0 && IsOnBoard && _link is { Info.Status.Stopped: false };

    public bool IsDeployed => IsOnBoard && Placed is { Kept: true };

    public bool CanUndo => Placed is { Replaced: { } replaced } && _link?.Info.PreviousModel?.Id == replaced;

    private Placement? Placed =>
        Wearer?.Notebook.Placement is { } placed && _link is { Failure: null } link && link.Info.ActiveModel?.Id == placed.Id
            ? placed : null;

    private bool IsOnBoard =>
        Placed is { } placed && Wearer?.Notebook.Model is { } model
            && (placed.Model, placed.Tuning) == (model.Number, model.Tuning);

    public void Place(bool keep) => Jobs.Start(keep ? "deploy" : "try", () =>
    {
        (WearerFolder wearer, BoardLink link) = (RequireWearer(), RequireLink());
        wearer.RequireModel();
        return cancel => Place(link, wearer, keep, cancel);
    });

    public void Shape(double? speed, double? deadBand) => Jobs.Start("shape", () =>
    {
        WearerFolder wearer = RequireWearer();
        ModelNotes notes = wearer.RequireModel();
        Tuning tuning = new Tuning(speed ?? notes.Tuning.Speed, deadBand ?? notes.Tuning.DeadBand).Checked();
        BoardLink? trying = IsTrying ? _link : null;
        return cancel =>
        {
            tuning.Apply(TrainedModel.Load(wearer.TrainedPath(notes.Number))).Save(wearer.ModelPath(notes.Number));
            wearer.Save(wearer.Notebook with { Model = notes with { Tuning = tuning } });
            if (trying is not null)
            {
                Place(trying, wearer, keep: false, cancel);
            }
        };
    });

    public void Undo() => Jobs.Start("undo", () =>
    {
        (WearerFolder wearer, BoardLink link) = (RequireWearer(), RequireLink());
        return !CanUndo ? throw Refusal.NotYet("The board has no earlier model to go back to.")
            : cancel => link.WhileStopped(() =>
        {
            Jobs.Report("Bringing back the earlier model");
            link.Client.Rollback();
            wearer.Save(wearer.Notebook with { Placement = null });
            link.Arm(cancel);
        });
    });

    public void Reach(int targets) => Jobs.Start("reach", () =>
    {
        (WearerFolder wearer, BoardLink link) = (RequireWearer(), RequireLink());
        string[] dofs = [.. wearer.RequireModel().Scores.Select(score => score.Dof).Take(2)];
        return targets is < 1 or > MostTargets ? throw new InputException($"Choose 1 to {MostTargets} targets.")
            : !IsTrying ? throw Refusal.NotYet("The model is not running. Try it first.")
            : dofs.Length < 2 ? throw Refusal.NotYet("The reaching test needs two motions. Record and train another.")
            : cancel => link.Lend(() => Reach(link, wearer, dofs, new ReachTest(Random.Shared.Next(), targets), cancel));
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
            wearer.Save(wearer.Notebook with { Placement = placement });
            link.Client.Deploy(model, progress: sent =>
            {
                cancel.ThrowIfCancellationRequested();
                Jobs.Report("Sending the model", sent);
            });
        }

        wearer.Save(wearer.Notebook with { Placement = placement with { Kept = keep || placement.Kept } });
        link.Hand.Reset(model.Description.Targets.Select(target => target.Name));
        Simulation?.Play(true);
        link.Arm(cancel);
    });

    private void Reach(BoardLink link, WearerFolder wearer, string[] dofs, ReachTest test, CancellationToken cancel)
    {
        const double CueEveryS = 0.05;
        int[] muscles =
            [.. dofs.Select((dof, axis) => Intent.DofNames.Contains(dof) ? Intent.DofNames.ToList().IndexOf(dof) : axis)];

        // Only a synthetic wearer heeds cues. The link and their own reaction make most of the delay.
        var user = new SimulatedUser(muscles[0], muscles[1], reactionS: 0.05);
        double nextCueS = 0;
        Simulation?.Play(false);
        try
        {
            foreach (Snapshot now in BoardMonitor.Watch(link.Client, cancel).TakeWhile(_ => !test.IsFinished))
            {
                test.Advance(
                    now.TimeS, now.Dofs.ElementAtOrDefault(0)?.Command ?? 0, now.Dofs.ElementAtOrDefault(1)?.Command ?? 0);
                Reaching = new ReachMoment(dofs, test.View);
                Jobs.Report("Reaching for targets", (double)test.View.Done / test.View.Count);
                Intent intent = user.See(now.TimeS, test.View);
                if (Simulation is not null && now.TimeS >= nextCueS)
                {
                    link.Client.Cue([intent.Flexion, intent.Rotation, intent.Grasp]);
                    Simulation.KeepInStep(true);
                    nextCueS = now.TimeS + CueEveryS;
                }
            }
        }
        finally
        {
            Reaching = null;
            Simulation?.KeepInStep(false);
            Simulation?.Play(true);
            if (test.Attempts.Count > 0)
            {
                ModelNotes model = wearer.RequireModel();
                wearer.SaveReach(new { Model = model.Number, model.Tuning, Dofs = dofs, test.Score, test.Attempts });
                wearer.Save(wearer.Notebook with { Reach = test.Score });
            }
        }
    }

    // A model that was only tried must not stay because the page was closed, or went on to another wearer or board.
    private void EndTrial()
    {
        if (_link is not { } link || Placed is not { Kept: false })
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
