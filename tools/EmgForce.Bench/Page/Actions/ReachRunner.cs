using EmgForce.Bench.Page.Wearers;
using EmgForce.Bench.Reaching;
using EmgForce.Client.Monitoring;
using EmgForce.Models;
using EmgForce.Simulation.Wearer;

namespace EmgForce.Bench.Page.Actions;

internal sealed record ReachProgress(string[] Dofs, ReachView View);

/// <summary>Runs the reaching test on the board's commands, and keeps its result.</summary>
internal sealed class ReachRunner(Jobs jobs, WearerList wearers, BoardConnection connection, ModelTrial trial)
{
    private const int MostTargets = 60;

    public ReachProgress? Progress { get; private set; }

    public void Start(int targets) => jobs.Start("reach", () =>
    {
        (WearerFolder wearer, BoardLink link) = (wearers.Require(), connection.Require());
        string[] dofs = [.. wearer.RequireModel().Scores.Select(score => score.Dof).Take(2)];
        return targets is < 1 or > MostTargets ? throw new InputException($"Choose 1 to {MostTargets} targets.")
            : !trial.IsTrying ? throw new NotReadyException("The model is not running. Try it first.")
            : dofs.Length < 2 ? throw new NotReadyException("The reaching test needs two motions. Record and train another.")
            : cancel => link.WithTelemetry(() => Reach(link, wearer, dofs, TestFor(wearer.LoadModel().Model.Shaping, targets), cancel));
    });

    private static ReachTest TestFor(DofShaping[] shaping, int targets) =>
        new(Random.Shared.Next(), targets, (shaping[0].BarredSign, shaping[1].BarredSign));

    private void Reach(BoardLink link, WearerFolder wearer, string[] dofs, ReachTest test, CancellationToken cancel)
    {
        const double CueEveryS = 0.05;
        int[] muscles =
            [.. dofs.Select((dof, axis) => Intent.DofNames.Contains(dof) ? Intent.DofNames.ToList().IndexOf(dof) : axis)];

        // Only a synthetic wearer heeds cues. The link and their own reaction make most of the delay.
        var user = new SimulatedUser(muscles[0], muscles[1], reactionS: 0.05);
        double nextCueS = 0;
        connection.Simulation?.Play(false);
        try
        {
            foreach (Snapshot now in BoardMonitor.Watch(link.Client, cancel).TakeWhile(_ => !test.IsFinished))
            {
                test.Advance(
                    now.TimeS, now.Dofs.ElementAtOrDefault(0)?.Command ?? 0, now.Dofs.ElementAtOrDefault(1)?.Command ?? 0);
                Progress = new ReachProgress(dofs, test.View);
                jobs.Report("Reaching for targets", (double)test.View.Done / test.View.Count);
                Intent intent = user.See(now.TimeS, test.View);
                if (connection.Simulation is not null && now.TimeS >= nextCueS)
                {
                    connection.Simulation.Cue(intent);
                    connection.Simulation.KeepInStep(true);
                    nextCueS = now.TimeS + CueEveryS;
                }
            }
        }
        finally
        {
            Progress = null;
            connection.Simulation?.KeepInStep(false);
            connection.Simulation?.Play(true);
            if (test.Attempts.Count > 0)
            {
                ModelNotes model = wearer.RequireModel();
                wearer.SaveReach(new { Model = model.Number, model.Tuning, Dofs = dofs, test.Score, test.Attempts });
                wearer.Save(wearer.Record with { Reach = test.Score });
            }
        }
    }
}
