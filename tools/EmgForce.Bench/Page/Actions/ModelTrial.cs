using EmgForce.Bench.Page.Wearers;
using EmgForce.Boards.ModelFiles;
using EmgForce.Client;
using EmgForce.Control.Safety;

namespace EmgForce.Bench.Page.Actions;

/// <summary>Runs the wearer's newest model on the board without storing it there, and applies the sliders.</summary>
internal sealed class ModelTrial(Jobs jobs, WearerList wearers, BoardConnection connection, LimbHolds holds)
{
    public bool IsTrying => !holds.IsStopPending && connection.Live is { Info.Status: { Stopped: false, LatchedFaults: 0 } } link
        && link.Runs(wearers.Current?.ModelId);

    /// <summary>The one action besides an acknowledgement that lifts the operator's stop. It clears no latch.</summary>
    public void Start() => jobs.Start("try", () =>
    {
        (WearerFolder wearer, BoardLink link) = (wearers.Require(), connection.Require());
        wearer.RequireModel();
        BoardStatus seen = link.HasOldFirmware
            ? throw new NotReadyException("This board's firmware is too old to try a model safely. Flash it again, or deploy.")
            : link.Info.Status;
        return cancel =>
        {
            link.Client.Acknowledge(seen, Supervisor.StopBit);
            link.WhileStopped(() =>
            {
                Send(link, wearer, cancel);
                holds.Resume(link, cancel);
            });
        };
    });

    public void Tune(double? speed, double? deadBand) => jobs.Start("shape", () =>
    {
        WearerFolder wearer = wearers.Require();
        Tuning before = wearer.RequireModel().Tuning;
        Tuning tuning = new Tuning(speed ?? before.Speed, deadBand ?? before.DeadBand).Checked();
        BoardLink? link = connection.Live;
        bool wasStopped = link?.Info.Status.Stopped ?? true;
        bool updatesBoard = link is { HasOldFirmware: false } && link.Runs(wearer.ModelId) && (link.IsOnTrial || !wasStopped);
        return cancel =>
        {
            wearer.Save(tuning);
            if (updatesBoard)
            {
                link!.WhileStopped(() =>
                {
                    Send(link, wearer, cancel);
                    if (!wasStopped)
                    {
                        holds.Resume(link, cancel);
                    }
                });
            }
        };
    });

    private void Send(BoardLink link, WearerFolder wearer, CancellationToken cancel)
    {
        TrainedModel model = wearer.LoadModel();
        link.Client.Unsubscribe();
        if (wearer.ModelId == link.Info.ActiveModel?.Id)
        {
            link.EndTrial();
        }
        else if (!link.Runs(wearer.ModelId))
        {
            link.Client.Try(model, progress: jobs.Reporter("Sending the model", cancel));
        }

        link.Hand.Reset(model.Description.Targets.Select(target => target.Name));
    }
}
