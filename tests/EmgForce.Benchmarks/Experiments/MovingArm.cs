using EmgForce.Recordings;
using EmgForce.Simulation.Wearer;
using EmgForce.Training;
using EmgForce.Training.Evaluation;

namespace EmgForce.Benchmarks.Experiments;

/// <summary>The synthetic wearer's arm roams in training and test. Errors are RMS over all DoF, in full efforts.</summary>
internal sealed record MovingArm(double ErrorWithoutImu, double ErrorWithImu)
{
    public const int Passes = 6;

    public double Removed => 1 - (ErrorWithImu / ErrorWithoutImu);

    public static MovingArm Measure()
    {
        var settings = new WearerSettings { ArmMoves = true };
        Recording training = SyntheticRecording.Make(CueScript.Singles(1, Passes), 1, settings: settings);
        Recording test = SyntheticRecording.Make(CueScript.Singles(2, passes: 2), 2, settings: settings);
        double Error(Recording lesson)
        {
            TrainedModel model = Trainer.Train([lesson], new TrainingOptions { Kind = "mlp" }, _ => { }).Model;
            Score score = Scoring.Score(Playback.Run(model, test, _ => { }), test);
            return Math.Sqrt(score.Targets.Average(target => target.Rmse * target.Rmse));
        }

        return new MovingArm(
            Error(training with { Signals = [.. training.Signals.Where(s => s.Role != SignalRole.Imu)] }), Error(training));
    }
}
