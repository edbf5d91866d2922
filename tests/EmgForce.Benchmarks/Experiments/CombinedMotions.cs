using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Simulation.Wearer;
using EmgForce.Training;
using EmgForce.Training.Evaluation;

namespace EmgForce.Benchmarks.Experiments;

/// <summary>The synthetic wearer moves two DoF at once, after training on one at a time.</summary>
/// <param name="R2">Over the whole test recording.</param>
/// <param name="BothCommanded">Share of the time in holds with both DoF commanded the right way.</param>
/// <param name="ThirdCommanded">Share of that time with a command for the DoF at rest.</param>
internal sealed record CombinedMotions(double R2, double BothCommanded, double ThirdCommanded)
{
    public const int Passes = 3;

    /// <summary>Pairs with no single motion between them can pass for a turned cuff, so the figures are given both ways.</summary>
    public static (CombinedMotions Tracked, CombinedMotions Untracked) Measure()
    {
        Recording training = SyntheticRecording.Make(CueScript.Singles(1, Passes), 1);
        TrainedModel model = Trainer.Train([training], new TrainingOptions(), _ => { }).Model;
        Model untracked = model.Model.With();
        untracked.Ring = null;
        return (Of(model), Of(new TrainedModel(ModelFile.Write(untracked))));
    }

    private static CombinedMotions Of(TrainedModel model)
    {
        var script = CueScript.Combinations(2, Passes);
        Recording test = SyntheticRecording.Make(script, 2);
        var playback = Playback.Run(model, test, _ => { });

        (int Asked, int Given)[][] holds =
        [
            .. from decision in Enumerable.Range(0, playback.TimesS.Length)
               let intent = script.At(playback.TimesS[decision])
               where intent != default && intent == script.At(playback.TimesS[decision] - 1e-3)
               select Intent.DofNames.Select((_, dof) => (Math.Sign(intent[dof]), Math.Sign(playback.Command(decision, dof)))).ToArray(),
        ];
        return new CombinedMotions(
            Scoring.Score(playback, test).R2!.Value,
            holds.Average(dofs => dofs.All(dof => dof.Asked == 0 || dof.Given == dof.Asked) ? 1.0 : 0),
            holds.Average(dofs => dofs.Any(dof => dof.Asked == 0 && dof.Given != 0) ? 1.0 : 0));
    }
}
