using EmgForce.Control.Calibration.Learning;
using EmgForce.Control.Safety;
using EmgForce.Models;
using EmgForce.Recordings;
using EmgForce.Training;
using EmgForce.Training.Evaluation;

namespace EmgForce.Benchmarks.Experiments;

/// <summary>A model's R² on a test file: as it was, with the cuff shifted, and after adapting to that.</summary>
/// <param name="Original">Before the shift.</param>
/// <param name="Shifted">With the old model.</param>
/// <param name="Adapted">With whichever model the adaptation left.</param>
/// <param name="ActiveShare">Of that model's decisions, those in which the controller was active.</param>
/// <param name="Adaptation">How it ended.</param>
internal sealed record Recovery(double Original, double Shifted, double Adapted, double ActiveShare, Adaptation Adaptation)
{
    public double WonBack => (Adapted - Shifted) / (Original - Shifted);

    public static Recovery Of(TrainedModel model, Recording calibration, Recording test, CuffShift shift)
    {
        // The old model would otherwise follow the turn by itself, and leave the adaptation little to win back.
        Model unaided = model.Model.With();
        unaided.Ring = null;
        model = new TrainedModel(ModelFile.Write(unaided));
        Adaptation adaptation = Adapting.Run(model, shift.Apply(calibration), Ignore);
        Recording shifted = shift.Apply(test);
        var after = Playback.Run(adaptation.Result is { } result ? new TrainedModel(ModelFile.Write(result)) : model, shifted, Ignore);
        double R2(Recording recording) => Scoring.Score(Playback.Run(model, recording, Ignore), recording).R2!.Value;
        return new Recovery(
            R2(test),
            R2(shifted),
            Scoring.Score(after, shifted).R2!.Value,
            after.Decisions.Average(decision => decision.State == DeviceState.Active ? 1 : 0),
            adaptation);
    }

    private static void Ignore(string note)
    {
    }
}
